use std::sync::mpsc;
use std::thread;

fn main() {
    let (tx, rx) = mpsc::channel();
    for n in 1..=2 {
        let clone = tx.clone();
        thread::spawn(move || clone.send(n).unwrap());
    }
    for n in &rx {
        println!("{n}");
    }
}
