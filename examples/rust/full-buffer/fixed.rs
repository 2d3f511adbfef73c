use std::sync::mpsc;
use std::thread;

fn main() {
    let (tx, rx) = mpsc::sync_channel(2);
    let producer = thread::spawn(move || (1..=3).for_each(|n| tx.send(n).unwrap()));
    for n in &rx {
        println!("{n}");
    }
    producer.join().unwrap();
}
