package dev.nomt4j.integrations.hibernate;

import jakarta.persistence.TemporalType;
import org.hibernate.boot.model.FunctionContributions;
import org.hibernate.boot.model.TypeContributions;
import org.hibernate.dialect.DatabaseVersion;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.DmlTargetColumnQualifierSupport;
import org.hibernate.dialect.NationalizationSupport;
import org.hibernate.dialect.NullOrdering;
import org.hibernate.dialect.TimeZoneSupport;
import org.hibernate.dialect.function.CommonFunctionFactory;
import org.hibernate.dialect.identity.IdentityColumnSupport;
import org.hibernate.dialect.identity.IdentityColumnSupportImpl;
import org.hibernate.dialect.pagination.LimitHandler;
import org.hibernate.dialect.pagination.OffsetFetchLimitHandler;
import org.hibernate.dialect.sequence.SequenceSupport;
import org.hibernate.dialect.temptable.TemporaryTable;
import org.hibernate.dialect.temptable.TemporaryTableKind;
import org.hibernate.dialect.unique.CreateTableUniqueDelegate;
import org.hibernate.dialect.unique.UniqueDelegate;
import org.hibernate.engine.jdbc.env.spi.NameQualifierSupport;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.exception.LockAcquisitionException;
import org.hibernate.exception.spi.SQLExceptionConversionDelegate;
import org.hibernate.metamodel.mapping.EntityMappingType;
import org.hibernate.metamodel.spi.RuntimeModelCreationContext;
import org.hibernate.query.sqm.IntervalType;
import org.hibernate.query.sqm.TemporalUnit;
import org.hibernate.query.sqm.mutation.internal.inline.InlineMutationStrategy;
import org.hibernate.query.sqm.mutation.internal.temptable.AfterUseAction;
import org.hibernate.query.sqm.mutation.internal.temptable.BeforeUseAction;
import org.hibernate.query.sqm.mutation.internal.temptable.LocalTemporaryTableInsertStrategy;
import org.hibernate.query.sqm.mutation.spi.SqmMultiTableInsertStrategy;
import org.hibernate.query.sqm.mutation.spi.SqmMultiTableMutationStrategy;
import org.hibernate.service.ServiceRegistry;
import org.hibernate.sql.ast.SqlAstTranslator;
import org.hibernate.sql.ast.SqlAstTranslatorFactory;
import org.hibernate.sql.ast.spi.SqlAppender;
import org.hibernate.sql.ast.spi.StandardSqlAstTranslatorFactory;
import org.hibernate.sql.ast.tree.Statement;
import org.hibernate.sql.exec.spi.JdbcOperation;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.descriptor.jdbc.BlobJdbcType;
import org.hibernate.type.descriptor.jdbc.ClobJdbcType;
import org.hibernate.type.descriptor.jdbc.TimeUtcAsJdbcTimeJdbcType;
import org.hibernate.type.descriptor.jdbc.UUIDJdbcType;
import org.hibernate.type.descriptor.sql.internal.DdlTypeImpl;

/**
 * The driver's SQL, for Hibernate. It needs naming only where Hibernate starts without a
 * connection.
 */
public final class NomtDialect extends Dialect {
  private final UniqueDelegate uniques = new CreateTableUniqueDelegate(this);

  /** Makes the dialect. */
  public NomtDialect() {
    super(DatabaseVersion.make(0, 1));
  }

  @Override
  protected String columnType(int code) {
    return switch (code) {
      case SqlTypes.CHAR, SqlTypes.NCHAR, SqlTypes.NVARCHAR -> "varchar($l)";
      case SqlTypes.CLOB, SqlTypes.NCLOB -> "varchar";
      case SqlTypes.BINARY -> "varbinary($l)";
      case SqlTypes.BLOB -> "varbinary";
      case SqlTypes.FLOAT, SqlTypes.REAL, SqlTypes.DOUBLE -> "double";
      case SqlTypes.NUMERIC -> "decimal($p,$s)";
      case SqlTypes.TIME, SqlTypes.TIME_UTC, SqlTypes.TIME_WITH_TIMEZONE -> "time";
      case SqlTypes.TIMESTAMP -> "timestamp";
      case SqlTypes.TIMESTAMP_UTC, SqlTypes.TIMESTAMP_WITH_TIMEZONE -> "timestamp with time zone";
      default -> super.columnType(code);
    };
  }

  @Override
  protected String castType(int code) {
    return columnType(code).replace("($l)", "");
  }

  @Override
  public void contributeTypes(TypeContributions types, ServiceRegistry services) {
    super.contributeTypes(types, services);
    types
        .getTypeConfiguration()
        .getDdlTypeRegistry()
        .addDescriptor(new DdlTypeImpl(SqlTypes.UUID, "uuid", this));
    types.contributeJdbcType(UUIDJdbcType.INSTANCE);
    types.contributeJdbcType(BlobJdbcType.STREAM_BINDING);
    types.contributeJdbcType(ClobJdbcType.STREAM_BINDING);
    types.contributeJdbcType(TimeUtcAsJdbcTimeJdbcType.INSTANCE);
  }

  /** The driver reports each of these families as one type. */
  @Override
  public boolean equivalentTypes(int wanted, int found) {
    return super.equivalentTypes(wanted, found)
        || (found == SqlTypes.VARCHAR && SqlTypes.isCharacterOrClobType(wanted))
        || (found == SqlTypes.VARBINARY
            && (SqlTypes.isBinaryType(wanted) || wanted == SqlTypes.BLOB));
  }

  @Override
  public void initializeFunctionRegistry(FunctionContributions functions) {
    super.initializeFunctionRegistry(functions);
    CommonFunctionFactory common = new CommonFunctionFactory(functions);
    common.concat_pipeOperator();
    common.locate_positionSubstring();
    common.localtimeLocaltimestamp();
    common.everyAny_boolAndOr();
    common.stddevPopSamp();
    common.varPopSamp();
    common.covarPopSamp();
    common.windowFunctions();
    common.listagg_stringAgg("varchar");
    common.ascii();

    common.repeat();
    common.reverse();
    common.octetLength();
    common.log10();
    common.degrees();
    common.radians();
    common.pi();
    common.trunc_truncate();
  }

  @Override
  public String extractPattern(TemporalUnit unit) {
    return switch (unit) {
      case SECOND -> "(extract(nanosecond from ?2)/1e9)";
      case DAY_OF_MONTH -> "extract(day from ?2)";
      case DAY_OF_WEEK -> "extract(dow from ?2)";
      case DAY_OF_YEAR -> "extract(doy from ?2)";
      default -> super.extractPattern(unit);
    };
  }

  @Override
  public String timestampaddPattern(TemporalUnit unit, TemporalType type, IntervalType interval) {
    return switch (unit) {
      case NATIVE -> "timestampadd(nanosecond,?2,?3)";
      case SECOND -> "timestampadd(nanosecond,(?2)*1000000000.0,?3)";
      default -> "timestampadd(?1,?2,?3)";
    };
  }

  @Override
  public String timestampdiffPattern(TemporalUnit unit, TemporalType from, TemporalType to) {
    return unit == TemporalUnit.NATIVE
        ? "timestampdiff(nanosecond,?2,?3)"
        : "timestampdiff(?1,?2,?3)";
  }

  @Override
  public SqlAstTranslatorFactory getSqlAstTranslatorFactory() {
    return new StandardSqlAstTranslatorFactory() {
      @Override
      protected <T extends JdbcOperation> SqlAstTranslator<T> buildTranslator(
          SessionFactoryImplementor sessions, Statement statement) {
        return new StatementWriter<>(sessions, statement);
      }
    };
  }

  @Override
  public IdentityColumnSupport getIdentityColumnSupport() {
    return new IdentityColumnSupportImpl() {
      @Override
      public boolean supportsIdentityColumns() {
        return true;
      }

      @Override
      public String getIdentityColumnString(int type) {
        return "generated by default as identity";
      }

      @Override
      public String getIdentityInsertString() {
        return "default";
      }
    };
  }

  @Override
  public SequenceSupport getSequenceSupport() {
    return new SequenceSupport() {
      @Override
      public String getSelectSequenceNextValString(String name) {
        return "nextval(" + text(name) + ")";
      }

      /** Hibernate keeps a block of ids after a rollback, so the sequence must not go back. */
      @Override
      public String getSequenceNextValString(String name) {
        return "select nomt_reserve(" + text(name) + ")";
      }

      @Override
      public String getDropSequenceString(String name) {
        return "drop sequence if exists " + name;
      }

      @Override
      public boolean sometimesNeedsStartingValue() {
        return true;
      }
    };
  }

  private static String text(String name) {
    return "'" + name.replace("'", "''") + "'";
  }

  @Override
  public String getQuerySequencesString() {
    return "select * from information_schema.sequences";
  }

  /** Hibernate's default would keep tables of ids in the root. */
  @Override
  public SqmMultiTableMutationStrategy getFallbackSqmMutationStrategy(
      EntityMappingType entity, RuntimeModelCreationContext context) {
    return new InlineMutationStrategy(this);
  }

  @Override
  public SqmMultiTableInsertStrategy getFallbackSqmInsertStrategy(
      EntityMappingType entity, RuntimeModelCreationContext context) {
    return new LocalTemporaryTableInsertStrategy(
        TemporaryTable.createEntityTable(
            entity, name -> TemporaryTable.ENTITY_TABLE_PREFIX + name, this, context),
        context.getSessionFactory());
  }

  @Override
  public TemporaryTableKind getSupportedTemporaryTableKind() {
    return TemporaryTableKind.LOCAL;
  }

  @Override
  public String getTemporaryTableCreateCommand() {
    return "create table";
  }

  @Override
  public String getTemporaryTableCreateOptions() {
    return "using memory";
  }

  @Override
  public BeforeUseAction getTemporaryTableBeforeUseAction() {
    return BeforeUseAction.CREATE;
  }

  @Override
  public AfterUseAction getTemporaryTableAfterUseAction() {
    return AfterUseAction.DROP;
  }

  @Override
  public SQLExceptionConversionDelegate buildSQLExceptionConversionDelegate() {
    return (cause, message, sql) ->
        "40001".equals(cause.getSQLState())
            ? new LockAcquisitionException(message, cause, sql)
            : null;
  }

  @Override
  public void appendBooleanValueString(SqlAppender sql, boolean value) {
    sql.appendSql(value);
  }

  @Override
  public String getAlterColumnTypeString(String column, String type, String definition) {
    return "alter column " + column + " set data type " + type;
  }

  @Override
  public UniqueDelegate getUniqueDelegate() {
    return uniques;
  }

  @Override
  public LimitHandler getLimitHandler() {
    return OffsetFetchLimitHandler.INSTANCE;
  }

  @Override
  public TimeZoneSupport getTimeZoneSupport() {
    return TimeZoneSupport.NORMALIZE;
  }

  @Override
  public NationalizationSupport getNationalizationSupport() {
    return NationalizationSupport.IMPLICIT;
  }

  @Override
  public NameQualifierSupport getNameQualifierSupport() {
    return NameQualifierSupport.SCHEMA;
  }

  @Override
  public NullOrdering getNullOrdering() {
    return NullOrdering.SMALLEST;
  }

  @Override
  public DmlTargetColumnQualifierSupport getDmlTargetColumnQualifierSupport() {
    return DmlTargetColumnQualifierSupport.TABLE_ALIAS;
  }

  @Override
  @SuppressWarnings("deprecation") // Hibernate 6 still asks this of a table with only an identity.
  public String getNoColumnsInsertString() {
    return "default values";
  }

  @Override
  public String getCascadeConstraintsString() {
    return " cascade";
  }

  @Override
  public int getDefaultTimestampPrecision() {
    return 9;
  }

  @Override
  public int getMaxIdentifierLength() {
    return 128;
  }

  @Override
  public boolean canCreateSchema() {
    return false;
  }

  @Override
  public boolean dropConstraints() {
    return false;
  }

  @Override
  public boolean qualifyIndexName() {
    return false;
  }

  @Override
  public boolean supportsIfExistsBeforeTableName() {
    return true;
  }

  @Override
  public boolean supportsIfExistsAfterAlterTable() {
    return true;
  }

  @Override
  public boolean supportsIfExistsBeforeConstraintName() {
    return true;
  }

  @Override
  public boolean supportsAlterColumnType() {
    return true;
  }

  @Override
  public boolean supportsFromClauseInUpdate() {
    return true;
  }

  @Override
  public boolean supportsInsertReturning() {
    return true;
  }

  @Override
  public boolean supportsInsertReturningGeneratedKeys() {
    return true;
  }

  @Override
  public boolean supportsValuesList() {
    return true;
  }

  @Override
  public boolean supportsWindowFunctions() {
    return true;
  }

  @Override
  public boolean supportsRecursiveCTE() {
    return true;
  }

  @Override
  public boolean supportsLateral() {
    return true;
  }

  @Override
  public boolean supportsCaseInsensitiveLike() {
    return true;
  }

  @Override
  public String getCaseInsensitiveLike() {
    return "ilike";
  }

  @Override
  public boolean supportsOffsetInSubquery() {
    return true;
  }

  @Override
  public boolean supportsDistinctFromPredicate() {
    return true;
  }

  @Override
  public boolean useConnectionToCreateLob() {
    return false;
  }
}
