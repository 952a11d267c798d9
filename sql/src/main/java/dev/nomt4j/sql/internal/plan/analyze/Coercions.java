package dev.nomt4j.sql.internal.plan.analyze;

import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.implicit.TypeCoercionImpl;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's implicit casts, except that text which meets a UUID becomes a UUID, and not the
 * reverse.
 */
final class Coercions extends TypeCoercionImpl {
  Coercions(RelDataTypeFactory types, SqlValidator validator) {
    super(types, validator);
  }

  @Override
  public @Nullable RelDataType commonTypeForBinaryComparison(
      @Nullable RelDataType a, @Nullable RelDataType b) {
    RelDataType common = super.commonTypeForBinaryComparison(a, b);
    boolean ofUuid =
        Stream.of(a, b).anyMatch(type -> type != null && type.getSqlTypeName() == SqlTypeName.UUID);
    return ofUuid && common != null && SqlTypeUtil.isCharacter(common)
        ? CalciteTypes.like(factory, SqlTypeName.UUID, common)
        : common;
  }
}
