/** Lock-free stacks and queues, a mutex and deterministic threads. */
module dev.lockfree.core {
  requires static org.jspecify;
}
