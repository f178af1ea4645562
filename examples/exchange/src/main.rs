//! A host of the services on tokio. See the README for a session.

mod office;
mod state;

use std::future::pending;
use std::io;
use std::path::Path;
use std::time::Instant;

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader, Lines};
use tokio::net::{TcpListener, TcpStream};

use office::Office;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Link = Lines<BufReader<TcpStream>>;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["origin", address, file] => {
            let listener = TcpListener::bind(address).await?;
            println!("listening on {}", listener.local_addr()?);
            run(Office::new("4410", "1001")?, file.as_ref(), Some(listener), None).await
        }
        ["destination", address, file] => {
            let link = BufReader::new(TcpStream::connect(address).await?).lines();
            run(Office::new("4420", "2001")?, file.as_ref(), None, Some(link)).await
        }
        _ => Err("usage: exchange origin|destination ADDRESS FILE".into()),
    }
}

/// Serves until the standard input ends.
async fn run(
    mut office: Office,
    file: &Path,
    listener: Option<TcpListener>,
    mut link: Option<Link>,
) -> Result {
    state::restore(&mut office, file)?;
    let mut commands = BufReader::new(tokio::io::stdin()).lines();
    loop {
        let outcome = tokio::select! {
            command = commands.next_line() => match command? {
                Some(command) => office.command(Instant::now(), command.trim()),
                None => return Ok(()),
            },
            frame = receive(&mut link) => match frame {
                Some(frame) => office.receive(Instant::now(), &frame),
                None => {
                    // The peer may come back with its requests, so they are not given up.
                    link = None;
                    Ok(())
                }
            },
            stream = accept(listener.as_ref()), if link.is_none() => {
                link = Some(BufReader::new(stream?).lines());
                Ok(())
            }
            () = wake(office.poll_timeout()) => {
                office.handle_timeout(Instant::now());
                Ok(())
            }
        };
        if let Err(error) = outcome.and(office.settle(Instant::now())) {
            eprintln!("{error}");
        }

        // Saving comes first, so that nobody is promised what a crash would lose.
        state::save(&office, file)?;
        office.news.drain(..).for_each(|news| println!("{news}"));
        if let Some(open) = &mut link {
            match open.get_mut().write_all(office.frames.as_bytes()).await {
                Ok(()) => office.frames.clear(),
                Err(_) => link = None,
            }
        }
    }
}

async fn receive(link: &mut Option<Link>) -> Option<String> {
    match link {
        Some(link) => link.next_line().await.ok()?,
        None => pending().await,
    }
}

async fn accept(listener: Option<&TcpListener>) -> io::Result<TcpStream> {
    match listener {
        Some(listener) => Ok(listener.accept().await?.0),
        None => pending().await,
    }
}

async fn wake(deadline: Option<Instant>) {
    match deadline {
        Some(deadline) => tokio::time::sleep_until(deadline.into()).await,
        None => pending().await,
    }
}
