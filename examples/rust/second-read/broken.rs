use std::sync::RwLock;
use std::thread;

fn main() {
    let config = RwLock::new(1);
    thread::scope(|scope| {
        scope.spawn(|| *config.write().unwrap() = 2);
        let outer = config.read().unwrap();
        let inner = config.read().unwrap();
        println!("{}", *outer + *inner);
    });
}
