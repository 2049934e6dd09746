module com.example.tickets {
  requires dev.lockfree.core;
}
