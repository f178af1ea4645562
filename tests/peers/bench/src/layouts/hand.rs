//! What the two hand-written codecs share. They are safe Rust, check what the generated code
//! checks, keep codes as numbers, and say only whether they failed.

use super::Digest;

pub(super) struct Input<'a>(pub(super) &'a [u8]);

impl<'a> Input<'a> {
    #[inline]
    pub(super) fn octet(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    #[inline]
    pub(super) fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    /// The rest of the group that `first` began, which is nothing if that is its last octet.
    #[inline]
    pub(super) fn group(&mut self, first: u8) -> Option<&'a [u8]> {
        if first & 0x80 != 0 {
            return Some(&[]);
        }
        self.take(self.0.iter().position(|octet| octet & 0x80 != 0)? + 1)
    }

    /// An octet, after which the rest of its group is passed over.
    #[inline]
    pub(super) fn first_of_group(&mut self) -> Option<u8> {
        let first = self.octet()?;
        self.group(first).map(|_| first)
    }

    #[inline]
    pub(super) fn finish<T>(&self, value: T) -> Option<T> {
        self.0.is_empty().then_some(value)
    }
}

pub(super) struct Output<'b> {
    pub(super) buffer: &'b mut [u8],
    pub(super) length: usize,
}

impl Output<'_> {
    #[inline]
    pub(super) fn put(&mut self, octets: &[u8]) -> Option<()> {
        self.buffer.get_mut(self.length..self.length + octets.len())?.copy_from_slice(octets);
        self.length += octets.len();
        Some(())
    }

    /// `first` with its extension bit, and the `rest` of its group.
    #[inline]
    pub(super) fn group(&mut self, first: u8, rest: &[u8]) -> Option<()> {
        if rest.is_empty() {
            return self.put(&[first | 0x80]);
        }
        self.put(&[first])?;
        self.extension(rest)
    }

    pub(super) fn extension(&mut self, octets: &[u8]) -> Option<()> {
        (octets.iter().position(|octet| octet & 0x80 != 0)? + 1 == octets.len()).then_some(())?;
        self.put(octets)
    }

    /// A length octet, and what `write` writes.
    #[inline]
    pub(super) fn sized(&mut self, write: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let at = self.length;
        self.put(&[0])?;
        write(self)?;
        self.buffer[at] = u8::try_from(self.length - at - 1).ok()?;
        Some(())
    }

    #[inline]
    pub(super) fn element(
        &mut self,
        code: u8,
        write: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.put(&[code])?;
        self.sized(write)
    }
}

/// The fields of an octet that have these `widths`, from its highest bit down.
#[inline]
pub(super) fn unpack<const N: usize>(octet: u8, widths: [u8; N]) -> [u8; N] {
    let mut below = 8;
    widths.map(|width| {
        below -= width;
        octet >> below & (u8::MAX >> (8 - width))
    })
}

/// The reverse, if each field fits.
#[inline]
pub(super) fn pack<const N: usize>(fields: [u8; N], widths: [u8; N]) -> Option<u8> {
    fields.into_iter().zip(widths).try_fold(0, |octet, (field, width)| {
        (field >> width == 0).then_some(octet << width | field)
    })
}

#[derive(Clone, Copy)]
pub(super) struct Bearer<'a> {
    coding: u8,
    capability: u8,
    mode: u8,
    rate: u8,
    structure: &'a [u8],
    multiplier: Option<u8>,
    layer_1: Option<(u8, &'a [u8])>,
    higher_layers: &'a [u8],
}

const MULTIRATE: u8 = 0x18;

impl<'a> Bearer<'a> {
    #[inline]
    pub(super) fn read(mut input: Input<'a>) -> Option<Self> {
        let [_, coding, capability] = unpack(input.first_of_group()?, [1, 2, 5]);
        let fourth = input.octet()?;
        let ([_, mode, rate], structure) = (unpack(fourth, [1, 2, 5]), input.group(fourth)?);
        let multiplier =
            if rate == MULTIRATE { Some(input.first_of_group()? & 0x7F) } else { None };
        let layer_1 = match input.0.first() {
            Some(&fifth) if fifth & 0x60 == 0x20 => {
                Some((input.octet()? & 0x1F, input.group(fifth)?))
            }
            _ => None,
        };
        Some(Self {
            coding,
            capability,
            mode,
            rate,
            structure,
            multiplier,
            layer_1,
            higher_layers: input.0,
        })
    }

    #[inline]
    pub(super) fn write(&self, output: &mut Output) -> Option<()> {
        output.group(pack([self.coding, self.capability], [2, 5])?, &[])?;
        output.group(pack([self.mode, self.rate], [2, 5])?, self.structure)?;
        ((self.rate == MULTIRATE) == self.multiplier.is_some()).then_some(())?;
        if let Some(multiplier) = self.multiplier {
            output.group(pack([multiplier], [7])?, &[])?;
        }
        match self.layer_1 {
            Some((protocol, adaption)) => output.group(pack([1, protocol], [2, 5])?, adaption)?,
            None if self.higher_layers.first().is_some_and(|next| next & 0x60 == 0x20) => {
                return None;
            }
            None => {}
        }
        output.put(self.higher_layers)
    }

    #[inline]
    pub(super) fn digest(&self, digest: &mut Digest) {
        let (protocol, adaption) = self.layer_1.unwrap_or_default();
        digest.add([
            self.coding,
            self.capability,
            self.mode,
            self.rate,
            self.multiplier.unwrap_or(0),
            protocol,
        ]);
        [self.structure, adaption, self.higher_layers]
            .into_iter()
            .for_each(|octets| digest.octets(octets));
    }
}
