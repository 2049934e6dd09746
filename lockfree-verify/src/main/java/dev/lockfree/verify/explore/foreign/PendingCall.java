package dev.lockfree.verify.explore.foreign;

import dev.lockfree.verify.hooks.ForeignCall;
import java.util.ArrayList;
import java.util.List;

/** What is to be done when a foreign call begins and ends. */
final class PendingCall {
  /** The elements that the call is to see. */
  final List<SlotValue> seen = new ArrayList<>();

  /** The arrays that it may write to, and what they held when it began. */
  final List<Object> arrays = new ArrayList<>();

  final List<Object> copies = new ArrayList<>();

  /** The monitors that it holds. */
  final List<Object> monitors = new ArrayList<>();

  /** How many events there were when it began. */
  int events;

  static PendingCall of(ForeignCall call) {
    call.note = call.note != null ? call.note : new PendingCall();
    return (PendingCall) call.note;
  }
}
