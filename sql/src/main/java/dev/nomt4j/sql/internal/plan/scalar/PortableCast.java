package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.plan.analyze.Spelling;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.SqlState;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.variant.VariantNonNull;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** The two casts that Calcite does with the JDK's help, made the same on every JDK. */
final class PortableCast {
  /** A time, and then a zone that is not a fixed distance from UTC. */
  private static final Pattern IN_A_REGION =
      Pattern.compile(
          "[-0-9:. ]++(?!(Etc/)?(UTC|UCT|Universal|Zulu|Greenwich|GMT([-+0][0-9:]*)?)$)[A-Za-z].*");

  private PortableCast() {}

  /**
   * Takes Calcite's code for a cast, whose first argument is the value, unless that is a literal.
   */
  static Scalar of(RexCall cast, Scalar calcite) {
    RexNode operand = cast.getOperands().get(0);
    RelDataType from = operand.getType();
    RelDataType to = cast.getType();
    Function<@Nullable Object[], @Nullable Object> value =
        in -> operand instanceof RexLiteral literal ? ScalarCompiler.valueOf(literal) : in[0];
    if (has(from, SqlTypeName.CHAR_TYPES) && has(to, SqlTypeName.TZ_TYPES)) {
      return (run, in) -> {
        refuseRegion(run.context(), value.apply(in));
        return calcite.eval(run, in);
      };
    } else if (from.getSqlTypeName() == SqlTypeName.VARIANT
        && has(to, List.of(SqlTypeName.DECIMAL))) {
      return (run, in) -> respell(value.apply(in), calcite.eval(run, in), to);
    }
    return calcite;
  }

  private static boolean has(RelDataType type, Collection<SqlTypeName> names) {
    Stream<@Nullable RelDataType> parts =
        type.isStruct()
            ? RelOptUtil.getFieldTypeList(type).stream().map(field -> field)
            : Stream.of(type.getComponentType(), type.getKeyType(), type.getValueType());
    return names.contains(type.getSqlTypeName())
        || parts.anyMatch(part -> part != null && has(part, names));
  }

  /** Each JDK has its own edition of the regions' rules. */
  private static void refuseRegion(StatementContext context, @Nullable Object value) {
    if (context.deterministic() && context.reach() == StorageTier.STATE && namesRegion(value)) {
      throw SqlState.NOT_SUPPORTED.failure(
          "a write must be deterministic, but it uses a region's time zone; give an offset such as"
              + " GMT+05:00, or set the property deterministic=false");
    }
  }

  private static boolean namesRegion(@Nullable Object value) {
    if (value instanceof Object[] fields) {
      return namesRegion(Arrays.asList(fields));
    } else if (value instanceof Map<?, ?> map) {
      return namesRegion(map.keySet()) || namesRegion(map.values());
    } else if (value instanceof Collection<?> elements) {
      return elements.stream().anyMatch(PortableCast::namesRegion);
    }
    return value instanceof String text && IN_A_REGION.matcher(text).matches();
  }

  /** Gives each decimal that was made of a variant's double the digits of {@link Spelling}. */
  private static @Nullable Object respell(
      @Nullable Object source, @Nullable Object result, @Nullable RelDataType type) {
    if (!(source instanceof VariantNonNull variant) || type == null) {
      return result;
    }
    Object held = Spelling.contents(variant);
    if (result instanceof BigDecimal && (held instanceof Double || held instanceof Float)) {
      return new BigDecimal(Spelling.of(((Number) held).doubleValue()));
    } else if (result instanceof List<?> elements && held instanceof List<?> sources) {
      List<@Nullable Object> respelt = new ArrayList<>();
      for (int i = 0; i < elements.size(); i++) {
        respelt.add(respell(sources.get(i), elements.get(i), type.getComponentType()));
      }
      return respelt;
    } else if (result instanceof Object[] fields) {
      for (RelDataTypeField field : type.getFieldList()) {
        int i = field.getIndex();
        fields[i] = respell(variant.item(field.getName()), fields[i], field.getType());
      }
    } else if (result instanceof Map<?, ?> entries && held instanceof Map<?, ?> sources) {
      return respell(sources, entries, type);
    }
    return result;
  }

  private static Map<?, ?> respell(Map<?, ?> sources, Map<?, ?> entries, RelDataType type) {
    if (entries.size() != sources.size()) {
      throw SqlState.INVALID.failure("the cast makes two keys of a map equal");
    }
    Map<@Nullable Object, @Nullable Object> respelt = new LinkedHashMap<>();
    Iterator<? extends Map.Entry<?, ?>> each = sources.entrySet().iterator();
    for (Map.Entry<?, ?> entry : entries.entrySet()) {
      Map.Entry<?, ?> source = each.next();
      // Calcite casts a map's values to the type of its keys.
      respelt.put(
          respell(source.getKey(), entry.getKey(), type.getKeyType()),
          respell(source.getValue(), entry.getValue(), type.getKeyType()));
    }
    return respelt;
  }
}
