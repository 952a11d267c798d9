package dev.nomt4j.integrations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.integrations.Library.Atlas;
import dev.nomt4j.integrations.Library.Author;
import dev.nomt4j.integrations.Library.Book;
import dev.nomt4j.integrations.Library.Card;
import dev.nomt4j.integrations.Library.Loan;
import dev.nomt4j.integrations.Library.Sample;
import jakarta.persistence.LockModeType;
import jakarta.persistence.OptimisticLockException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.exception.ConstraintViolationException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hibernate with a URL, and no dialect named. */
class HibernateTest {
  private static final String URL = "jdbc:nomt:mem:hibernate";
  private static SessionFactory factory;

  private static SessionFactory start(String url, String schemaAction, List<Class<?>> entities) {
    Configuration configuration =
        new Configuration()
            .setProperty("hibernate.connection.url", url)
            .setProperty("hibernate.hbm2ddl.auto", schemaAction)
            .setProperty("hibernate.hbm2ddl.halt_on_error", "true");
    entities.forEach(configuration::addAnnotatedClass);
    return configuration.buildSessionFactory();
  }

  @BeforeAll
  static void create() {
    factory = start(URL, "create-drop", Library.ENTITIES);
  }

  @AfterAll
  static void drop() {
    factory.close();
  }

  @BeforeEach
  void fill() {
    factory.inTransaction(
        session ->
            Stream.of("Book", "Author", "Sample")
                .forEach(
                    entity ->
                        session.createMutationQuery("delete from " + entity).executeUpdate()));
    factory.inTransaction(
        session -> {
          Author author = new Author("first");
          author.tags.add("prize");
          session.persist(author);
          session.persist(new Author("second"));
          for (int i = 1; i <= 5; i++) {
            Book book = i == 5 ? new Atlas() : new Book();
            book.title = "Book " + i;
            book.pages = 100 * i;
            book.author = author;
            session.persist(book);
          }
          session.persist(new Sample());
        });
  }

  @Test
  void theSchemaIsValidatedAndUpdated(@TempDir Path directory) throws SQLException {
    String url = Stores.url(directory);
    start(url, "update", Library.ENTITIES).close();
    List<String> root = Stores.root(url);
    start(url, "validate", Library.ENTITIES).close();
    assertThat(Stores.root(url)).isEqualTo(root);
    start(url, "update", Library.ENTITIES).close();
    assertThat(Stores.root(url)).as("an update with nothing to do").isEqualTo(root);

    List<Class<?>> later = List.of(Library.LaterAuthor.class);
    assertThatThrownBy(() -> start(url, "validate", later))
        .hasMessageContaining("missing column [email]");
    start(url, "update", later).close();
    start(url, "validate", later).close();
    assertThat(
            Stores.rows(
                url,
                "SELECT character_maximum_length FROM information_schema.columns WHERE table_name = 'Author' AND column_name = 'name'"))
        .containsExactly("60");
  }

  @Test
  void everyBasicTypeComesBack() {
    factory.inSession(
        session ->
            assertThat(
                    session
                        .createQuery(
                            "from Sample s where s.instant = :at and token = :token and moment > local datetime - 100 year",
                            Sample.class)
                        .setParameter("at", new Sample().instant)
                        .setParameter("token", new Sample().token)
                        .getSingleResult())
                .usingRecursiveComparison()
                .ignoringFields("id")
                .isEqualTo(new Sample()));
  }

  @Test
  void idsComeFromTablesAndUuids() {
    Loan loan = new Loan();
    Card card = new Card();
    factory.inTransaction(
        session -> {
          session.persist(loan);
          session.persist(card);
        });
    factory.inSession(
        session -> {
          assertThat(session.find(Loan.class, loan.id).id).isOne();
          assertThat(session.find(Card.class, card.id).id).isEqualTo(card.id);
        });
  }

  @Test
  void idsFromASequenceAreNotRepeatedAfterARollback() {
    Set<Long> ids = new HashSet<>();
    for (int round = 0; round < 3; round++) {
      try (Session session = factory.openSession()) {
        session.beginTransaction();
        for (int i = 0; i < 60; i++) {
          Book book = new Book();
          session.persist(book);
          ids.add(book.id);
        }
        session.getTransaction().rollback();
      }
    }
    assertThat(ids).hasSize(180);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
      select a.name || ':' || count(b) from Author a left join Book b on b.author = a group by a.name order by a.name; first:5, second:0
      select upper(title) from Book where title ilike 'book%' and pages > (select avg(pages) from Book) order by 1 desc; BOOK 5, BOOK 4
      select b.title from Book b where type(b) = Atlas and 'prize' member of b.author.tags; Book 5
      select locate('k', title) + length(trim(title)) + mod(pages, 7) from Book where pages between 1 and 100; 12
      select rank() over (order by pages desc) from Book order by pages limit 2; 5, 4
      select listagg(name, '+') within group (order by name desc) from Author; second+first
      select name from Author where size(tags) = 0 union select title from Atlas order by 1; Book 5, second
      select cast(price as String) || str(year(day)) || str(extract(day of week from day)) from Sample where flag = true; 12.3420243
      select moment + 1 day + 1 nanosecond from Sample where day = date 2024-01-02; 2024-01-03T03:04:05.123456790
      select (moment - datetime 2024-01-01 00:00:00) by hour from Sample; 27
      select coalesce(absent, case byName when FICTION then 'tale' end) from Sample; tale
      with big as (select pages as p from Book where pages > 300) select sum(p) from big; 900
      """)
  void hqlRuns(String query, String rows) {
    factory.inSession(
        session ->
            assertThat(session.createQuery(query, Object.class).list())
                .hasToString("[" + rows + "]"));
  }

  @Test
  void resultsArePaged() {
    factory.inSession(
        session ->
            assertThat(
                    session
                        .createQuery("from Book b join fetch b.author order by b.pages", Book.class)
                        .setFirstResult(1)
                        .setMaxResults(2)
                        .list())
                .extracting(book -> book.title)
                .containsExactly("Book 2", "Book 3"));
  }

  @Test
  void hqlWrites() {
    factory.inTransaction(
        session -> {
          assertThat(
                  session
                      .createMutationQuery("update Atlas set pages = pages + 1, maps = 3")
                      .executeUpdate())
              .isOne();
          assertThat(
                  session
                      .createMutationQuery(
                          "update Author a set a.name = a.name || '!' where exists (from Book b where b.author = a)")
                      .executeUpdate())
              .isOne();
          assertThat(
                  session
                      .createMutationQuery(
                          "insert into Author (name, version) values ('second', 0) on conflict (name) do update set version = 7")
                      .executeUpdate())
              .isOne();
          assertThat(
                  session
                      .createQuery("select name || version from Author order by name", String.class)
                      .list())
              .containsExactly("first!0", "second7");
        });
    assertThatThrownBy(
            () -> factory.inTransaction(session -> session.persist(new Author("second"))))
        .isInstanceOf(ConstraintViolationException.class);
  }

  @Test
  void aLockedRowThatChangesFailsTheCommit() {
    try (Session session = factory.openSession()) {
      session.beginTransaction();
      session
          .createQuery("from Author where name = 'second'", Author.class)
          .setLockMode(LockModeType.PESSIMISTIC_WRITE)
          .getSingleResult();
      session.persist(new Card());
      factory.inTransaction(
          other ->
              other
                  .createMutationQuery("update Author set name = 'third' where name = 'second'")
                  .executeUpdate());

      assertThatThrownBy(session.getTransaction()::commit)
          .hasStackTraceContaining("has changed what this one read of Author");
    }
  }

  @Test
  void aStaleVersionIsRefused() {
    Author stale =
        factory.fromSession(
            session ->
                session
                    .createQuery("from Author where name = 'second'", Author.class)
                    .getSingleResult());
    factory.inTransaction(
        session -> session.find(Author.class, stale.id, LockModeType.PESSIMISTIC_FORCE_INCREMENT));

    assertThatThrownBy(() -> factory.inTransaction(session -> session.merge(stale)))
        .isInstanceOf(OptimisticLockException.class);
  }

  @Test
  void anInsertFromAQueryTakesPooledIds() {
    try (SessionFactory own =
        start(
            "jdbc:nomt:mem:bulk?deterministic=false",
            "create",
            List.of(Author.class, Book.class, Atlas.class))) {
      own.inTransaction(session -> Stream.of("a", "b").map(Author::new).forEach(session::persist));
      own.inTransaction(
          session ->
              session
                  .createMutationQuery(
                      "insert into Atlas (title, pages, maps) select name, 1, 2 from Author")
                  .executeUpdate());
      own.inSession(
          session ->
              assertThat(
                      session
                          .createQuery("select title from Atlas order by title", String.class)
                          .list())
                  .containsExactly("a", "b"));
    }
  }
}
