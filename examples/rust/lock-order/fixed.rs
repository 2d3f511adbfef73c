use std::sync::Mutex;
use std::thread;

fn transfer(a: &Mutex<i64>, b: &Mutex<i64>, amount: i64) {
    let mut first = a.lock().unwrap();
    let mut second = b.lock().unwrap();
    *first -= amount;
    *second += amount;
}

fn main() {
    let (a, b) = (Mutex::new(10), Mutex::new(10));
    thread::scope(|scope| {
        scope.spawn(|| transfer(&a, &b, 1));
        scope.spawn(|| transfer(&a, &b, -1));
    });
}
