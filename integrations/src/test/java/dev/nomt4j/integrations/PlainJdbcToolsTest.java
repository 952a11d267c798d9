package dev.nomt4j.integrations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.table;

import dev.nomt4j.sql.NomtDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.support.GeneratedKeyHolder;
import org.springframework.jdbc.support.KeyHolder;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** The tools that need no plug-in, each with a first program. */
class PlainJdbcToolsTest {
  private static final LocalDateTime JOINED = LocalDateTime.parse("2024-01-02T03:04:05.123456");
  private static final OffsetDateTime SEEN = OffsetDateTime.parse("2024-01-02T03:04:05.123456789Z");
  private static final UUID TOKEN = UUID.fromString("f23e4567-e89b-12d3-a456-426614174000");

  public record Customer(
      long id, String name, LocalDateTime joined, OffsetDateTime seen, UUID token) {}

  private final NomtDataSource source = new NomtDataSource("jdbc:nomt:mem:tools");
  private Connection keeper;

  @BeforeEach
  void create() throws SQLException {
    keeper = source.getConnection();
    try (Statement statement = keeper.createStatement()) {
      statement.execute(
          "CREATE TABLE customer (id BIGSERIAL PRIMARY KEY, name TEXT UNIQUE, joined TIMESTAMP, seen TIMESTAMPTZ, token UUID)");
    }
  }

  @AfterEach
  void close() throws SQLException {
    keeper.close();
  }

  @Test
  void springJdbc() {
    JdbcTemplate jdbc = new JdbcTemplate(source);
    KeyHolder keys = new GeneratedKeyHolder();
    JdbcClient.create(jdbc)
        .sql(
            "INSERT INTO customer (name, joined, seen, token) VALUES (:name, :joined, :seen, :token)")
        .paramSource(new Customer(0, "a", JOINED, SEEN, TOKEN))
        .update(keys);
    assertThat(keys.getKey()).isEqualTo(1L);
    assertThat(
            new SimpleJdbcInsert(jdbc)
                .withTableName("customer")
                .usingGeneratedKeyColumns("id")
                .executeAndReturnKey(
                    Map.of("name", "b", "joined", JOINED, "seen", SEEN, "token", TOKEN)))
        .isEqualTo(2L);
    jdbc.batchUpdate(
        "INSERT INTO customer (name, joined) VALUES (?, ?)",
        List.of(new Object[] {"c", null}, new Object[] {"d", Timestamp.valueOf(JOINED)}));

    assertThat(
            jdbc.query(
                "SELECT * FROM customer WHERE token = ?",
                new DataClassRowMapper<>(Customer.class),
                TOKEN))
        .containsExactly(
            new Customer(1, "a", JOINED, SEEN, TOKEN), new Customer(2, "b", JOINED, SEEN, TOKEN));
    TransactionTemplate transaction =
        new TransactionTemplate(new DataSourceTransactionManager(source));
    transaction.setIsolationLevel(TransactionDefinition.ISOLATION_SERIALIZABLE);
    assertThatThrownBy(
            () ->
                transaction.executeWithoutResult(
                    status -> {
                      jdbc.update("DELETE FROM customer WHERE name = 'c'");
                      jdbc.update("INSERT INTO customer (name) VALUES ('a')");
                    }))
        .isInstanceOf(DuplicateKeyException.class);
    assertThat(jdbc.queryForObject("SELECT COUNT(*) FROM customer", Integer.class)).isEqualTo(4);
  }

  @Test
  void jdbi() {
    Jdbi jdbi = Jdbi.create(source).registerRowMapper(ConstructorMapper.factory(Customer.class));
    jdbi.useTransaction(
        handle -> {
          String insert =
              "INSERT INTO customer (name, joined, seen, token) VALUES (:name, :joined, :seen, :token)";
          assertThat(
                  handle
                      .createUpdate(insert)
                      .bindMethods(new Customer(0, "a", JOINED, SEEN, TOKEN))
                      .executeAndReturnGeneratedKeys()
                      .mapTo(Long.class)
                      .one())
              .isOne();
          assertThat(
                  handle
                      .prepareBatch("INSERT INTO customer (name) VALUES (?)")
                      .add("b")
                      .add("c")
                      .executePreparedBatch("id")
                      .mapTo(Long.class)
                      .list())
              .containsExactly(2L, 3L);
          assertThat(
                  handle
                      .createQuery("DELETE FROM customer WHERE id IN (<ids>) RETURNING name")
                      .bindList("ids", 2, 3)
                      .mapTo(String.class)
                      .list())
              .containsExactly("b", "c");
        });

    Customer found =
        jdbi.withHandle(
            handle ->
                handle
                    .createQuery("SELECT * FROM customer WHERE seen = :seen")
                    .bind("seen", SEEN.toInstant())
                    .mapTo(Customer.class)
                    .one());
    assertThat(found.seen()).isAtSameInstantAs(SEEN);
    assertThat(found).isEqualTo(new Customer(1, "a", JOINED, found.seen(), TOKEN));
  }

  /** The first is what jOOQ takes for a URL that it does not know. */
  @ParameterizedTest
  @EnumSource(names = {"DEFAULT", "POSTGRES"})
  void jooq(SQLDialect dialect) {
    DSLContext sql = DSL.using(source, dialect);
    Table<?> customer = table(name("customer"));
    Field<Long> id = field(name("customer", "id"), SQLDataType.BIGINT.identity(true));
    Field<String> name = field(name("customer", "name"), String.class);
    Field<LocalDateTime> joined = field(name("customer", "joined"), LocalDateTime.class);
    Field<OffsetDateTime> seen = field(name("customer", "seen"), OffsetDateTime.class);
    Field<UUID> token = field(name("customer", "token"), UUID.class);

    assertThat(
            sql.insertInto(customer, name, joined, seen, token)
                .values("a", JOINED, SEEN, TOKEN)
                .returningResult(id)
                .fetchOne(id))
        .isOne();
    sql.insertInto(customer, name).values("b").values("c").execute();
    sql.transaction(
        inner ->
            inner.dsl().update(customer).set(name, name.concat("!")).where(id.gt(1L)).execute());
    sql.createTable("orders")
        .column("customer", SQLDataType.BIGINT.notNull())
        .column("total", SQLDataType.DECIMAL(10, 2))
        .execute();

    assertThat(
            sql.select(id, name, joined, seen, token)
                .from(customer)
                .where(token.eq(TOKEN).and(joined.eq(JOINED)))
                .forUpdate()
                .fetchInto(Customer.class))
        .containsExactly(new Customer(1, "a", JOINED, SEEN, TOKEN));
    assertThat(sql.select(name).from(customer).orderBy(name, id).seek("a", 1L).limit(1).fetch(name))
        .containsExactly("b!");
    assertThat(sql.fetchCount(customer, name.like("%!"))).isEqualTo(2);
  }
}
