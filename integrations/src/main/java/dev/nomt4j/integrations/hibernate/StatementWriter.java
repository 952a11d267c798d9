package dev.nomt4j.integrations.hibernate;

import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.sql.ast.Clause;
import org.hibernate.sql.ast.spi.AbstractSqlAstTranslator;
import org.hibernate.sql.ast.tree.Statement;
import org.hibernate.sql.ast.tree.from.NamedTableReference;
import org.hibernate.sql.ast.tree.insert.ConflictClause;
import org.hibernate.sql.ast.tree.insert.InsertSelectStatement;
import org.hibernate.sql.ast.tree.update.UpdateStatement;
import org.hibernate.sql.exec.spi.JdbcOperation;

/**
 * Writes the clauses of HQL's writes that are not standard: aliases, UPDATE with joins, and ON
 * CONFLICT.
 */
final class StatementWriter<T extends JdbcOperation> extends AbstractSqlAstTranslator<T> {
  StatementWriter(SessionFactoryImplementor sessions, Statement statement) {
    super(sessions, statement);
  }

  @Override
  protected void renderDmlTargetTableExpression(NamedTableReference table) {
    super.renderDmlTargetTableExpression(table);
    boolean inserts = getClauseStack().getCurrent() == Clause.INSERT;
    if (table.getIdentificationVariable() != null
        && (!inserts || getStatementStack().getCurrent() instanceof InsertSelectStatement)) {
      appendSql(" as ");
      appendSql(table.getIdentificationVariable());
    }
  }

  @Override
  protected void renderFromClauseAfterUpdateSet(UpdateStatement statement) {
    renderFromClauseJoiningDmlTargetReference(statement);
  }

  @Override
  protected void visitConflictClause(ConflictClause clause) {
    visitStandardConflictClause(clause);
  }
}
