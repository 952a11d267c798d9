package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexInputRef;
import org.jspecify.annotations.Nullable;

/** Labels a query's columns as they were written, and traces them to their tables. */
final class ResultColumns {
  private ResultColumns() {}

  /** Takes Calcite's names for the columns, and the select list's items if they are known. */
  static List<ResultColumn> of(RelNode rel, List<String> names, List<String> labels) {
    List<ResultColumn> columns = new ArrayList<>();
    for (RelDataTypeField field : rel.getRowType().getFieldList()) {
      int index = field.getIndex();
      String written = labels.size() == names.size() ? labels.get(index) : "";
      String label =
          names.get(index).startsWith("EXPR$") && !written.isEmpty() && !written.contains("EXPR$")
              ? written
              : names.get(index);
      ColumnType type =
          Objects.requireNonNullElse(CalciteTypes.ours(field.getType()), ColumnTypes.TEXT);
      ResultColumn origin = origin(rel, index);
      if (origin == null) {
        columns.add(new ResultColumn(label, type, field.getType().isNullable(), null, null));
      } else {
        // Under a star, Calcite numbers the names that repeat.
        boolean numbered =
            written.isEmpty()
                && label.matches(Pattern.quote(origin.label()) + "\\d+")
                && names.subList(0, index).stream()
                    .anyMatch(name -> Names.same(name, origin.label()));
        boolean aliased =
            !(numbered || Names.same(label, origin.label()))
                || written.matches("(?s).*[^.\\s]\\s+\\S+");
        columns.add(
            new ResultColumn(
                aliased ? label : origin.label(),
                origin.type(),
                field.getType().isNullable(),
                origin.table(),
                origin.origin()));
      }
    }
    return List.copyOf(columns);
  }

  private static @Nullable ResultColumn origin(RelNode rel, int field) {
    QuerySchema.Leaf leaf = QuerySchema.Leaf.of(rel);
    if (leaf != null) {
      return leaf.table == null || field >= leaf.columns.size()
          ? null
          : ResultColumn.of(leaf.table, field);
    } else if (rel instanceof Project project) {
      return project.getProjects().get(field) instanceof RexInputRef ref
          ? origin(project.getInput(), ref.getIndex())
          : null;
    } else if (rel instanceof Filter || rel instanceof Sort) {
      return origin(rel.getInput(0), field);
    } else if (rel instanceof Aggregate aggregate) {
      return field < aggregate.getGroupCount()
          ? origin(aggregate.getInput(), aggregate.getGroupSet().nth(field))
          : null;
    } else if (rel instanceof Join join) {
      int left = join.getLeft().getRowType().getFieldCount();
      return field < left ? origin(join.getLeft(), field) : origin(join.getRight(), field - left);
    }
    return null;
  }
}
