//! Strict machines for the driver: one that invokes operations, and one over a layout.

use TCAPMessages as tc
use Driven-Operations as operations

timer T-READ { range 1s..  default 2s }

signals Unidirectional: tc.Transaction of operations.Component {
    default carrier UNI = unidirectional { components: [_] }

    Read   = invoke read { level: high, note: ?note }
    result = result read(?is_lit)
}

machine Reader: Unidirectional {
    event ask
    action keep(is_lit), fail

    state Idle { on ask -> Reading { send Read } }
    state Reading {
        entry { start T-READ }
        exit  { stop T-READ }
        on result -> Idle { keep }
        on broken | reject | T-READ -> Idle { fail }
        on ping { send ping }
    }
}

enum Colour: 8 bits { 1 red  2 green  3 blue  _ reserved }
enum Warmth { warm  cold }
map warmth: Colour -> Warmth { red -> warm  _ -> cold }
elements Setting: 8 bits { length 8 bits  1 colour: Colour  2 level: 8 bits }
messages Command = header(type: 8 bits)
message SET = header(type: 1) { settings list of Setting }
message OFF = header(type: 2)

vocabulary News { lit  dark }

signals Commands: Command {
    SET(warm) = SET { settings: [colour(mapped warmth = warm)] }
    SET       = SET { settings: [colour(default green), level(?level)] } | SET { settings: [] }
    OFF       = OFF
}

machine Lamp: News, Commands {
    guard is_bright(level)

    state Dark {
        on SET(warm) { send OFF }
        on SET if is_bright -> Lit { tell lit }
        on SET { send SET }
    }
    state Lit { on OFF | dark -> Dark }
}
