use std::sync::{Condvar, Mutex};
use std::thread;
use std::time::Duration;

struct Pool(Mutex<u32>, Condvar);
struct Connection<'a>(&'a Pool);

impl Pool {
    fn get(&self) -> Connection<'_> {
        *self.1.wait_while(self.0.lock().unwrap(), |free| *free == 0).unwrap() -= 1;
        Connection(self)
    }
}

impl Drop for Connection<'_> {
    fn drop(&mut self) {
        *self.0.0.lock().unwrap() += 1;
        self.0.1.notify_one();
    }
}

fn main() {
    let pool = Pool(Mutex::new(2), Condvar::new());
    thread::scope(|scope| {
        for _ in 1..=2 {
            scope.spawn(|| {
                let orders = pool.get();
                thread::sleep(Duration::from_millis(50));
                let audit = pool.get();
                drop(audit);
                drop(orders);
            });
        }
    });
}
