package org.mssr.benchmarks;

import java.util.concurrent.SynchronousQueue;

/** The exchange as one would write it by hand. A fair queue serves senders in order, as endpoints do. */
final class QueueService extends Service {
    private record Request(long question, SynchronousQueue<Long> replies) {}

    private final SynchronousQueue<Request> requests;

    QueueService(boolean isFair) {
        requests = new SynchronousQueue<>(isFair);
        threads.submit(() -> {
            while (true) {
                Request request = requests.take();
                request.replies.put(request.question + 1);
            }
        });
    }

    @Override
    Caller caller(int index) {
        SynchronousQueue<Long> replies = new SynchronousQueue<>();
        return question -> {
            requests.put(new Request(question, replies));
            return replies.take();
        };
    }
}
