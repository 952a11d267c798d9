package dev.nomt4j.integrations;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.hibernate.annotations.Nationalized;

/**
 * The entities of {@link HibernateTest}: one for each way to make ids, and one with every basic
 * type.
 */
final class Library {
  static final List<Class<?>> ENTITIES =
      List.of(Author.class, Book.class, Atlas.class, Loan.class, Card.class, Sample.class);

  private Library() {}

  enum Genre {
    FICTION,
    SCIENCE
  }

  @Entity(name = "Author")
  static class Author {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @Column(unique = true, nullable = false, length = 20)
    String name;

    @Version int version;
    @ElementCollection Set<String> tags = new HashSet<>();

    Author() {}

    Author(String name) {
      this.name = name;
    }
  }

  /** An author in a later release of the program. */
  @Entity(name = "LaterAuthor")
  @Table(name = "Author")
  static class LaterAuthor {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @Column(unique = true, nullable = false, length = 60)
    String name;

    @Column(unique = true)
    String email;
  }

  @Entity(name = "Book")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Book {
    @Id @GeneratedValue Long id;
    String title;
    int pages;
    @ManyToOne Author author;
  }

  @Entity(name = "Atlas")
  static class Atlas extends Book {
    int maps;
  }

  @Entity(name = "Loan")
  static class Loan {
    @Id
    @GeneratedValue(strategy = GenerationType.TABLE)
    Long id;
  }

  @Entity(name = "Card")
  static class Card {
    @Id
    @GeneratedValue(strategy = GenerationType.UUID)
    UUID id;
  }

  @Entity(name = "Sample")
  static class Sample {
    @Id
    @GeneratedValue(strategy = GenerationType.SEQUENCE)
    Integer id;

    boolean flag = true;
    byte tiny = -1;
    short small = 2;
    char letter = 'é';
    float single = 0.1f;
    double wide = 0.1;
    BigDecimal price = new BigDecimal("12.34");
    BigInteger huge = BigInteger.TEN.pow(30);
    @Nationalized String value = "世界";
    @Lob String story = "long ".repeat(1000);
    byte[] bytes = {0, -1};
    @Lob byte[] picture = new byte[5000];
    Genre byNumber = Genre.SCIENCE;

    @Enumerated(EnumType.STRING)
    Genre byName = Genre.FICTION;

    UUID token = UUID.fromString("f23e4567-e89b-12d3-a456-426614174000");
    LocalDate day = LocalDate.parse("2024-01-02");
    LocalTime time = LocalTime.parse("03:04:05.123");
    OffsetTime alarm = OffsetTime.parse("03:04:05Z");
    LocalDateTime moment = LocalDateTime.parse("2024-01-02T03:04:05.123456789");
    Instant instant = Instant.parse("2024-01-02T03:04:05.123456789Z");
    OffsetDateTime offsetMoment = instant.atOffset(ZoneOffset.UTC);
    ZonedDateTime zonedMoment = instant.atZone(ZoneOffset.UTC);
    Date legacy = new Timestamp(1_700_000_000_123L);
    Duration span = Duration.ofNanos(1_500_000_001);
    String absent;
  }
}
