package dev.nomt4j.sql.internal.plan.analyze;

import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.jspecify.annotations.Nullable;

/**
 * Says where NULL goes in the ORDER BY of an aggregate, since there Calcite ignores our default.
 */
final class AggregateOrder extends SqlBasicVisitor<@Nullable Void> {
  private static final Set<SqlKind> ORDERED =
      Set.of(SqlKind.WITHIN_GROUP, SqlKind.STRING_AGG, SqlKind.GROUP_CONCAT, SqlKind.ARRAY_AGG);

  @Override
  public @Nullable Void visit(SqlCall call) {
    if (call.isA(ORDERED)) {
      for (SqlNode operand : call.getOperandList()) {
        if (operand instanceof SqlNodeList keys) {
          for (int i = 0; i < keys.size(); i++) {
            keys.set(i, withNullsLow(keys.get(i)));
          }
        }
      }
    }
    if (call.getKind() == SqlKind.FILTER
        && call.operand(0) instanceof SqlCall joined
        && (joined.getKind() == SqlKind.STRING_AGG || joined.getKind() == SqlKind.GROUP_CONCAT)) {
      // Under a filter Calcite looks for an operand that may be NULL, and fails if it gets to the
      // keys.
      SqlParserPos place = joined.getParserPosition();
      joined.setOperand(
          0,
          SqlCase.createSwitched(
              place,
              null,
              SqlNodeList.of(SqlLiteral.createBoolean(true, place)),
              SqlNodeList.of(joined.<SqlNode>operand(0)),
              null));
    }
    return super.visit(call);
  }

  private static SqlNode withNullsLow(SqlNode key) {
    return switch (key.getKind()) {
      case NULLS_FIRST, NULLS_LAST -> key;
      case DESCENDING -> SqlStdOperatorTable.NULLS_LAST.createCall(key.getParserPosition(), key);
      default -> SqlStdOperatorTable.NULLS_FIRST.createCall(key.getParserPosition(), key);
    };
  }
}
