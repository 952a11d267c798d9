package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.catalog.ViewDef;
import dev.nomt4j.sql.internal.query.CalciteNames;
import dev.nomt4j.sql.internal.query.InformationSchema;
import dev.nomt4j.sql.internal.query.PlanRequest;
import dev.nomt4j.sql.internal.value.Names;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlNameMatchers;
import org.jspecify.annotations.Nullable;

/** What Calcite can find by name while it plans one query, and which of it the query has used. */
public final class QuerySchema {
  private static final String HIDDEN_SCHEMA = Names.HIDDEN;

  private final PlanRequest request;
  private final Function<ViewDef, RelNode> expander;
  private final Set<Relation> used = new LinkedHashSet<>();

  /** A table with rows: a stored one, an input, or a view of the information schema. */
  public static final class Leaf extends AbstractTable implements TranslatableTable {
    public final @Nullable TableDef table;
    public final int input;
    public final @Nullable InformationSchema listing;
    public final List<ColumnDef> columns;
    final boolean withRow;
    private final Set<Relation> used;

    private Leaf(InformationSchema listing) {
      this.table = null;
      this.input = -1;
      this.listing = listing;
      this.columns = listing.columns();
      this.withRow = false;
      this.used = Set.of();
    }

    private Leaf(
        @Nullable TableDef table,
        int input,
        List<ColumnDef> columns,
        boolean withRow,
        Set<Relation> used) {
      this.listing = null;
      this.table = table;
      this.input = input;
      this.columns = columns;
      this.withRow = withRow;
      this.used = used;
    }

    public static @Nullable Leaf of(RelNode rel) {
      return rel instanceof TableScan scan ? scan.getTable().unwrap(Leaf.class) : null;
    }

    /** A query depends on a table as soon as it names it, even in a WITH that it never reads. */
    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      if (table != null) {
        used.add(table);
      }
      RelDataTypeFactory.Builder row = types.builder();
      columns.forEach(
          column ->
              row.add(
                  CalciteNames.of(column.name()),
                  CalciteTypes.of(types, column.type(), table == null || column.nullable())));
      if (withRow) {
        row.add(PlanRequest.ROW, SqlTypeName.ANY).nullable(true);
      }
      return row.build();
    }

    @Override
    public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable self) {
      return LogicalTableScan.create(context.getCluster(), self, List.of());
    }

    /** Returns a row in Calcite's form. */
    public @Nullable Object[] toCalcite(@Nullable Object[] values, @Nullable Tuple row) {
      @Nullable Object[] fields = new Object[columns.size() + (withRow ? 1 : 0)];
      for (int i = 0; i < columns.size(); i++) {
        fields[i] = CalciteTypes.toCalcite(values[i], columns.get(i).type().kind());
      }
      if (withRow) {
        fields[columns.size()] = row;
      }
      return fields;
    }
  }

  private final class View extends AbstractTable implements TranslatableTable {
    private final ViewDef view;
    private @Nullable RelDataType rowType;

    View(ViewDef view) {
      this.view = view;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      if (rowType == null) {
        used.add(view);
        rowType = expander.apply(view).getRowType();
      }
      return rowType;
    }

    @Override
    public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable self) {
      return expander.apply(view);
    }
  }

  QuerySchema(PlanRequest request, Function<ViewDef, RelNode> expander) {
    this.request = request;
    this.expander = expander;
  }

  Set<Relation> used() {
    return used;
  }

  CalciteCatalogReader reader(RelDataTypeFactory types) {
    CalciteSchema root = CalciteSchema.createRootSchema(false, false);
    List<List<String>> path = new ArrayList<>();
    for (String name : request.catalog().schemas()) {
      CalciteSchema schema = root.add(CalciteNames.of(name), new AbstractSchema());
      path.add(List.of(CalciteNames.of(name)));
      for (Relation relation : request.catalog().relations()) {
        if (relation.schema().equals(name)) {
          schema.add(
              CalciteNames.of(relation.name()),
              relation instanceof TableDef table
                  ? new Leaf(table, -1, table.columns(), false, used)
                  : new View((ViewDef) relation));
        }
      }
    }
    if (!request.catalog().schemas().contains(InformationSchema.NAME)) {
      CalciteSchema listings = root.add(InformationSchema.NAME, new AbstractSchema());
      for (InformationSchema listing : InformationSchema.values()) {
        listings.add(Names.lowerAscii(listing.name()), new Leaf(listing));
      }
    }
    CalciteSchema hidden = root.add(HIDDEN_SCHEMA, new AbstractSchema());
    TableDef target = request.target();
    if (target != null) {
      hidden.add(PlanRequest.TARGET, new Leaf(target, -1, target.columns(), true, used));
    }
    for (int i = 0; i < request.inputs().size(); i++) {
      hidden.add(PlanRequest.input(i), new Leaf(null, i, request.inputs().get(i), i == 0, used));
    }
    path.add(List.of(HIDDEN_SCHEMA));
    path.add(List.of());
    return new CalciteCatalogReader(
        root,
        SqlNameMatchers.withCaseSensitive(false),
        path,
        types,
        CalciteConnectionConfig.DEFAULT.set(CalciteConnectionProperty.CASE_SENSITIVE, "false")) {};
  }
}
