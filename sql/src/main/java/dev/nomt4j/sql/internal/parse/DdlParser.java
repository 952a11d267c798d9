package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.parse.Ddl.Element;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads CREATE, DROP, ALTER and TRUNCATE. */
final class DdlParser {
  private static final Set<String> LACKING =
      Set.of(
          "TRIGGER",
          "PROCEDURE",
          "FUNCTION",
          "TEMP",
          "TEMPORARY",
          "GLOBAL",
          "LOCAL",
          "UNLOGGED",
          "MATERIALIZED",
          "SCHEMA",
          "DATABASE",
          "TYPE",
          "DOMAIN",
          "EXTENSION",
          "ROLE",
          "USER",
          "RULE",
          "POLICY",
          "AGGREGATE");

  private static final Set<String> ALTERATIONS = Set.of("ADD", "DROP", "ALTER", "RENAME");

  private final Tokens in;
  private final ElementParser elements;

  DdlParser(Tokens in) {
    this.in = in;
    this.elements = new ElementParser(in);
  }

  /** Takes a statement, or nothing if it is of another kind. */
  @Nullable Ddl ddl() {
    if (in.accept("CREATE")) {
      return create();
    } else if (in.accept("DROP")) {
      return drop();
    } else if (in.accept("TRUNCATE")) {
      return truncate();
    } else if (in.accept("ALTER", "SEQUENCE")) {
      boolean ifExists = in.accept("IF", "EXISTS");
      return new Ddl.AlterSequence(in.tableName(), ifExists, SequenceOptions.read(in));
    } else if (in.accept("ALTER")) {
      in.refuseAny("ALTER ", LACKING);
      in.refuseAny("ALTER ", Set.of("INDEX", "VIEW"));
      in.expect("TABLE");
      boolean ifExists = in.accept("IF", "EXISTS");
      // No table inherits from another. But one may be called ONLY.
      if (in.peek(1).isName() && !in.peek(1).isAny(ALTERATIONS)) {
        in.accept("ONLY");
      }
      return new Ddl.Alter(in.tableName(), ifExists, in.commaList(this::alteration));
    }
    return null;
  }

  private Ddl create() {
    boolean orReplace = in.accept("OR", "REPLACE");
    in.refuseAny("CREATE ", LACKING);
    if (orReplace || in.peek().is("VIEW")) {
      in.expect("VIEW");
      boolean ifNotExists = in.accept("IF", "NOT", "EXISTS");
      TableName name = in.tableName();
      List<Token> columns = in.peek().is("(") ? in.parenthesized(in::name) : List.of();
      in.expect("AS");
      return new Ddl.CreateView(name, ifNotExists, orReplace, columns, in.until(() -> false));
    } else if (in.accept("TABLE") || in.accept("VIRTUAL", "TABLE")) {
      return createTable();
    } else if (in.accept("SEQUENCE")) {
      boolean ifNotExists = in.accept("IF", "NOT", "EXISTS");
      return new Ddl.CreateSequence(in.tableName(), ifNotExists, SequenceOptions.read(in));
    }
    return createIndex();
  }

  private Ddl createIndex() {
    boolean unique = in.accept("UNIQUE");
    if (!in.accept("INDEX")) {
      throw in.expected(unique ? "INDEX" : "TABLE, VIEW, INDEX or SEQUENCE");
    }
    if (!in.peek(1).is("ON")) {
      in.accept("CONCURRENTLY");
    }
    boolean ifNotExists = in.accept("IF", "NOT", "EXISTS");
    Token name = in.peek().is("ON") && !ifNotExists ? null : in.name();
    in.expect("ON");
    TableName table = in.tableName();
    in.accept("USING", "BTREE");
    in.refuse("an index that is not a B-tree", "USING");
    Ddl index = new Ddl.CreateIndex(name, ifNotExists, unique, table, elements.keyColumns());
    in.refuse("INCLUDE", "INCLUDE");
    in.refuse("a partial index", "WHERE");
    return index;
  }

  private Ddl createTable() {
    boolean ifNotExists = in.accept("IF", "NOT", "EXISTS");
    TableName name = in.tableName();
    in.refuse("CREATE TABLE ... AS", "AS");
    List<Element> body =
        in.parenthesized(elements::element).stream().flatMap(List::stream).toList();
    in.refuseAny("", Set.of("INHERITS", "PARTITION"));
    Token module = in.accept("USING") ? in.name() : null;
    Map<String, String> options = new TreeMap<>();
    if (module != null && !in.accept("(", ")") && in.peek().is("(")) {
      in.parenthesized(() -> option(options));
    }
    return new Ddl.CreateTable(name, ifNotExists, body, module, options);
  }

  private Token option(Map<String, String> options) {
    Token name = in.name();
    in.expect("=");
    String value =
        Expression.constant(in) instanceof Expression.Literal literal && literal.value() != null
            ? Values.text(literal.value())
            : in.name().text();
    if (options.put(Names.fold(name.text()), value) != null) {
      throw name.failure(SqlState.INVALID, "option " + name.text() + " is given twice");
    }
    return name;
  }

  private Ddl drop() {
    for (Ddl.Droppable target : Ddl.Droppable.values()) {
      if (in.accept(target.name())) {
        boolean ifExists = in.accept("IF", "EXISTS");
        return new Ddl.Drop(target, in.commaList(in::tableName), ifExists, in.cascade());
      }
    }
    in.refuseAny("DROP ", LACKING);
    throw in.expected("TABLE, VIEW, INDEX or SEQUENCE");
  }

  private Ddl truncate() {
    in.accept("TABLE");
    List<TableName> names = in.commaList(in::tableName);
    boolean restart = !in.accept("CONTINUE", "IDENTITY") && in.accept("RESTART", "IDENTITY");
    return new Ddl.Truncate(names, restart, in.cascade());
  }

  private Ddl.Alteration alteration() {
    if (in.accept("ADD")) {
      boolean column = in.accept("COLUMN");
      boolean ifNotExists = in.accept("IF", "NOT", "EXISTS");
      return new Ddl.Add(
          column || ifNotExists ? elements.column() : elements.element(), ifNotExists);
    } else if (in.accept("DROP", "CONSTRAINT")) {
      boolean ifExists = in.accept("IF", "EXISTS");
      return new Ddl.DropConstraint(in.name(), ifExists, in.cascade());
    } else if (in.accept("DROP", "PRIMARY", "KEY")) {
      return new Ddl.SetPrimaryKey(List.of());
    } else if (in.accept("DROP")) {
      in.accept("COLUMN");
      boolean ifExists = in.accept("IF", "EXISTS");
      return new Ddl.DropColumn(in.name(), ifExists, in.cascade());
    } else if (in.accept("ALTER", "PRIMARY", "KEY")) {
      return new Ddl.SetPrimaryKey(elements.keyColumns());
    } else if (in.accept("ALTER")) {
      in.accept("COLUMN");
      return ofColumn(in.name());
    } else if (in.accept("RENAME", "TO")) {
      return new Ddl.RenameTable(in.name());
    } else if (in.accept("RENAME")) {
      in.refuse("renaming a constraint", "CONSTRAINT");
      in.accept("COLUMN");
      Token from = in.name();
      in.expect("TO");
      return new Ddl.RenameColumn(from, in.name());
    }
    in.refuseAny(
        "ALTER TABLE ... ", Set.of("OWNER", "SET", "ENABLE", "DISABLE", "VALIDATE", "MODIFY"));
    throw in.expected("ADD, DROP, RENAME or ALTER");
  }

  private Ddl.Alteration ofColumn(Token column) {
    if (in.accept("TYPE") || in.accept("SET", "DATA", "TYPE")) {
      return new Ddl.SetType(
          column,
          TypeNames.ofColumn(in),
          in.accept("COLLATE") ? in.name() : null,
          in.accept("USING") ? in.until(() -> in.peek().is(",")) : List.of());
    } else if (in.accept("SET", "DEFAULT")) {
      return new Ddl.SetDefault(column, elements.defaultValue());
    } else if (in.accept("DROP", "DEFAULT")) {
      return new Ddl.SetDefault(column, List.of());
    } else if (in.accept("SET", "NOT", "NULL")) {
      return new Ddl.SetNullable(column, false);
    } else if (in.accept("DROP", "NOT", "NULL")) {
      return new Ddl.SetNullable(column, true);
    } else if (in.accept("ADD", "GENERATED")) {
      return elements.identity(column);
    } else if (in.accept("DROP", "IDENTITY")) {
      return new Ddl.SetIdentity(column, Ddl.Identity.NONE, 1);
    }
    in.refuse("restarting an identity", "RESTART");
    throw in.expected("TYPE, SET or DROP DEFAULT, or SET or DROP NOT NULL");
  }
}
