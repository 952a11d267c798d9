package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.ResolvedForeignKey;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows that refer to some parents, for a foreign key that has no index. A cascade may ask
 * once for each link of a chain, so the second scan is remembered and is the last.
 */
final class UnindexedChildren {
  private final ResolvedForeignKey foreignKey;
  private final WorkMeter work;
  private final Reservation memory;
  private int scans;

  /**
   * The children's primary keys by their parent's key. A child may since have gone, or left that
   * parent.
   */
  private @Nullable Map<ByteBuffer, List<byte[]>> byParent;

  UnindexedChildren(ResolvedForeignKey foreignKey, WorkMeter work) {
    this.foreignKey = foreignKey;
    this.work = work;
    this.memory = work.reserve();
  }

  void forEach(
      TableReader children,
      NavigableMap<byte[], RowDelta> parents,
      BiConsumer<Tuple, RowDelta> visitor) {
    Consumer<Tuple> offer =
        child -> {
          byte[] key = ForeignKeys.parentKey(foreignKey, child);
          RowDelta parent = key == null ? null : parents.get(key);
          if (parent != null) {
            visitor.accept(child, parent);
          }
        };
    if (byParent == null && ++scans == 1) {
      TableReader.charged(children.scanAll(), work).forEachRemaining(offer);
      return;
    }
    byParent = byParent != null ? byParent : index(children);
    for (byte[] parent : parents.keySet()) {
      for (byte[] key : byParent.getOrDefault(ByteBuffer.wrap(parent), List.of())) {
        work.seek();
        Tuple child = children.get(key);
        if (child != null) {
          offer.accept(child);
        }
      }
    }
  }

  private Map<ByteBuffer, List<byte[]>> index(TableReader children) {
    Map<ByteBuffer, List<byte[]>> index = new HashMap<>();
    TableReader.charged(children.scanAll(), work)
        .forEachRemaining(
            child -> {
              byte[] parent = ForeignKeys.parentKey(foreignKey, child);
              if (parent != null) {
                memory.add(
                    4L * ValueSizes.OBJECT_BYTES + parent.length + child.encodedKey().length);
                index
                    .computeIfAbsent(ByteBuffer.wrap(parent), absent -> new ArrayList<>(1))
                    .add(child.encodedKey());
              }
            });
    return index;
  }

  /** Forgets the scan, if changes to a table give a child another key or another parent. */
  void changed(TableDef table, List<RowDelta> changes) {
    if (table.identity() == foreignKey.child().identity()
        && changes.stream().anyMatch(this::moves)) {
      forget();
    }
  }

  private boolean moves(RowDelta change) {
    return change.newRow() != null
        && (change.affects(foreignKey.child().primary().positions())
            || (change.affects(foreignKey.childColumns())
                && ForeignKeys.parentKey(foreignKey, change.row()) != null));
  }

  void forget() {
    byParent = null;
    memory.close();
  }
}
