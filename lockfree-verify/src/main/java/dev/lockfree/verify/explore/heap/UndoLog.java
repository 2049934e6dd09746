package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.event.Variable;
import dev.lockfree.verify.hooks.Slot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Variables that are about to be written, with their old values. */
public final class UndoLog {
  private final List<Variable> variables = new ArrayList<>();
  private final List<@Nullable Object> values = new ArrayList<>();

  void add(@Nullable Object target, Slot slot, int index) {
    variables.add(new Variable(target, slot, index));
    values.add(slot.get(target, index));
  }

  public List<Variable> variables() {
    return variables;
  }

  void rollBack() {
    if (!variables.isEmpty()) {
      hide();
      clear();
    }
  }

  public void clear() {
    variables.clear();
    values.clear();
  }

  /** Puts the old values back, until {@link #reveal}. */
  public void hide() {
    for (int i = variables.size() - 1; i >= 0; i--) {
      swap(i);
    }
  }

  public void reveal() {
    for (int i = 0; i < variables.size(); i++) {
      swap(i);
    }
  }

  private void swap(int entry) {
    Variable variable = variables.get(entry);
    Object other = values.set(entry, variable.get());
    variable.slot().set(variable.target(), variable.index(), other);
  }
}
