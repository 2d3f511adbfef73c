use std::sync::Mutex;
use std::thread;

fn transfer(from: &Mutex<i64>, to: &Mutex<i64>) {
    let mut source = from.lock().unwrap();
    let mut target = to.lock().unwrap();
    *source -= 1;
    *target += 1;
}

fn main() {
    let (a, b) = (Mutex::new(10), Mutex::new(10));
    thread::scope(|scope| {
        scope.spawn(|| transfer(&a, &b));
        scope.spawn(|| transfer(&b, &a));
    });
}
