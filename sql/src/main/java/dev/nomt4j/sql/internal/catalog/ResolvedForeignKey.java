package dev.nomt4j.sql.internal.catalog;

import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.List;

/**
 * A foreign key whose parent exists.
 *
 * @param parentKey the parent's primary key or unique index
 * @param childColumns the child's column for each part of that key
 */
public record ResolvedForeignKey(
    TableDef child,
    ForeignKey key,
    TableDef parent,
    IndexDef parentKey,
    List<Integer> childColumns) {
  static ResolvedForeignKey resolve(TableDef child, ForeignKey key, TableDef parent) {
    List<Integer> targets =
        key.parentColumns().isEmpty()
            ? parent.primary().positions()
            : key.parentColumns().stream().map(parent::position).toList();
    for (IndexDef index : parent.keys()) {
      List<Integer> positions = index.positions();
      if (index.unique()
          && positions.size() == key.columns().size()
          && targets.size() == positions.size()
          && targets.containsAll(positions)) {
        ResolvedForeignKey foreignKey =
            new ResolvedForeignKey(
                child,
                key,
                parent,
                index,
                positions.stream()
                    .map(position -> key.columns().get(targets.indexOf(position)))
                    .toList());
        foreignKey.checkTypes();
        return foreignKey;
      }
    }
    throw SqlState.INVALID.failure(
        "foreign key "
            + key.name()
            + " of "
            + child.name()
            + " must refer to the primary key or to a unique key of "
            + parent.name());
  }

  private void checkTypes() {
    for (int i = 0; i < childColumns.size(); i++) {
      ColumnDef from = child.columns().get(childColumns.get(i));
      ColumnDef to = parentKey.parts().get(i).column();
      if (!ColumnTypes.comparable(from.type().kind(), to.type().kind())) {
        throw SqlState.INVALID.failure(
            "foreign key "
                + key.name()
                + " of "
                + child.name()
                + ": "
                + from.name()
                + " is "
                + from.type()
                + ", but "
                + to.name()
                + " is "
                + to.type());
      }
    }
  }
}
