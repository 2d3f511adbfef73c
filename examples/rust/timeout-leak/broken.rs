use std::sync::mpsc;
use std::thread;
use std::time::Duration;

fn main() {
    let (tx, rx) = mpsc::sync_channel(0);
    let worker = thread::spawn(move || {
        thread::sleep(Duration::from_millis(100));
        let _ = tx.send(42);
    });
    match rx.recv_timeout(Duration::from_millis(10)) {
        Ok(result) => println!("{result}"),
        Err(_) => println!("no result"),
    }
    worker.join().unwrap();
}
