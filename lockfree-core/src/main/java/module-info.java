/** Lock-free stacks and queues, a work-stealing deque, a mutex and deterministic threads. */
module dev.lockfree.core {
  requires static java.management;
  requires static org.jspecify;

  exports dev.lockfree.deque;
  exports dev.lockfree.deterministic;
  exports dev.lockfree.lock;
  exports dev.lockfree.memory;
  exports dev.lockfree.queue;
  exports dev.lockfree.stack;
}
