package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.parse.Ddl.Element;
import dev.nomt4j.sql.internal.parse.Ddl.Identity;
import dev.nomt4j.sql.internal.parse.Ddl.KeyColumn;
import dev.nomt4j.sql.internal.parse.Ddl.Reaction;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.SchemaChange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads CREATE, DROP and ALTER. */
final class DdlParser {
  private static final Set<String> CONSTRAINTS =
      Set.of("CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN");

  private static final Set<String> ALTERATIONS = Set.of("ADD", "DROP", "ALTER", "RENAME");

  private final Tokens in;

  DdlParser(Tokens in) {
    this.in = in;
  }

  /** Takes a statement, or nothing if it is of another kind. */
  @Nullable Ddl ddl() {
    if (in.accept("CREATE")) {
      return create();
    } else if (in.accept("DROP")) {
      return drop();
    } else if (in.accept("ALTER")) {
      in.expect("TABLE");
      boolean ifExists = in.accept("IF", "EXISTS");
      // No table inherits from another. But one may be called ONLY.
      if (in.peek(1).isName() && !in.peek(1).isAny(ALTERATIONS)) {
        in.accept("ONLY");
      }
      return new Ddl.Alter(in.tableName(), ifExists, alteration());
    }
    return null;
  }

  private Ddl create() {
    if (in.accept("TABLE") || in.accept("VIRTUAL", "TABLE")) {
      return createTable();
    } else if (in.accept("VIEW")) {
      boolean ifNotExists = in.accept("IF", "NOT", "EXISTS");
      TableName name = in.tableName();
      List<Token> columns = in.peek().is("(") ? in.parenthesized(in::name) : List.of();
      in.expect("AS");
      return new Ddl.CreateView(name, ifNotExists, columns, in.until(() -> false));
    }
    for (String kind :
        List.of("TRIGGER", "PROCEDURE", "FUNCTION", "SEQUENCE", "TEMP", "TEMPORARY")) {
      in.refuse("CREATE " + kind, kind);
    }
    boolean unique = in.accept("UNIQUE");
    if (!in.accept("INDEX")) {
      throw in.expected(unique ? "INDEX" : "TABLE, VIEW or INDEX");
    }
    boolean ifNotExists = in.accept("IF", "NOT", "EXISTS");
    Token name = in.name();
    in.expect("ON");
    Ddl index = new Ddl.CreateIndex(name, ifNotExists, unique, in.tableName(), keyColumns());
    in.refuse("a partial index", "WHERE");
    return index;
  }

  private Ddl createTable() {
    boolean ifNotExists = in.accept("IF", "NOT", "EXISTS");
    TableName name = in.tableName();
    in.refuse("CREATE TABLE ... AS", "AS");
    List<Element> elements =
        in.parenthesized(this::element).stream().flatMap(List::stream).toList();
    Token module = in.accept("USING") ? in.name() : null;
    Map<String, String> options = new TreeMap<>();
    if (module != null && !in.accept("(", ")") && in.peek().is("(")) {
      in.parenthesized(() -> option(options));
    }
    return new Ddl.CreateTable(name, ifNotExists, elements, module, options);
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
    for (SchemaChange.Target target : SchemaChange.Target.values()) {
      if (in.accept(target.name())) {
        boolean ifExists = in.accept("IF", "EXISTS");
        TableName name = in.tableName();
        in.accept("RESTRICT");
        return new Ddl.Drop(target, name, ifExists);
      }
    }
    throw in.expected("TABLE, VIEW or INDEX");
  }

  private Ddl.Alteration alteration() {
    if (in.accept("ADD")) {
      return new Ddl.Add(in.accept("COLUMN") ? column() : element());
    } else if (in.accept("DROP", "CONSTRAINT")) {
      return new Ddl.DropConstraint(in.name());
    } else if (in.accept("DROP", "PRIMARY", "KEY")) {
      return new Ddl.SetPrimaryKey(List.of());
    } else if (in.accept("DROP")) {
      in.accept("COLUMN");
      return new Ddl.DropColumn(in.name());
    } else if (in.accept("ALTER", "PRIMARY", "KEY")) {
      return new Ddl.SetPrimaryKey(keyColumns());
    } else if (in.accept("RENAME", "TO")) {
      return new Ddl.RenameTable(in.name());
    } else if (in.accept("RENAME")) {
      in.refuse("renaming a constraint", "CONSTRAINT");
      in.accept("COLUMN");
      Token from = in.name();
      in.expect("TO");
      return new Ddl.RenameColumn(from, in.name());
    }
    in.refuse("changing a column", "ALTER");
    throw in.expected("ADD, DROP, RENAME or ALTER PRIMARY KEY");
  }

  private List<Element> element() {
    if (!in.peek().isAny(CONSTRAINTS)) {
      return column();
    }
    Token name = in.accept("CONSTRAINT") ? in.name() : null;
    if (in.accept("PRIMARY", "KEY")) {
      return List.of(new Ddl.KeySpec(name, true, keyColumns()));
    } else if (in.accept("UNIQUE")) {
      return List.of(new Ddl.KeySpec(name, false, keyColumns()));
    } else if (in.accept("CHECK")) {
      return List.of(new Ddl.CheckSpec(name, in.group()));
    } else if (in.accept("FOREIGN", "KEY")) {
      return List.of(references(name, in.parenthesized(in::name)));
    }
    throw in.expected("PRIMARY KEY, UNIQUE, CHECK or FOREIGN KEY");
  }

  private List<Element> column() {
    Token name = in.name();
    boolean serial = in.peek().is("SERIAL") || in.peek().is("BIGSERIAL");
    ColumnType type =
        !serial
            ? TypeNames.read(in)
            : in.next().is("SERIAL") ? ColumnTypes.INTEGER : ColumnTypes.BIGINT;
    if (type == null) {
      throw in.expected("a type");
    }
    in.refuse("a time zone", "WITH", "TIME", "ZONE");
    in.refuse("an array column", "ARRAY");
    List<Element> elements = new ArrayList<>();
    Identity identity = serial ? Identity.BY_DEFAULT : Identity.NONE;
    long firstIdentity = 1;
    boolean notNull = false;
    Token collation = null;
    List<Token> defaultValue = List.of();
    while (!in.atEnd() && !in.peek().is(",") && !in.peek().is(")")) {
      Token constraint = in.accept("CONSTRAINT") ? in.name() : null;
      if (in.accept("NOT", "NULL")) {
        notNull = true;
      } else if (in.accept("COLLATE")) {
        collation = in.name();
      } else if (in.accept("DEFAULT")) {
        defaultValue = defaultValue();
      } else if (in.accept("AUTOINCREMENT") || in.accept("AUTO_INCREMENT")) {
        identity = Identity.BY_DEFAULT;
      } else if (in.accept("GENERATED")) {
        identity = in.accept("BY", "DEFAULT") ? Identity.BY_DEFAULT : Identity.ALWAYS;
        firstIdentity = identityStart(identity);
      } else if (!in.accept("NULL")) {
        elements.add(columnConstraint(constraint, name));
      }
    }
    elements.add(
        0,
        new Ddl.ColumnSpec(name, type, notNull, collation, defaultValue, identity, firstIdentity));
    return elements;
  }

  private long identityStart(Identity identity) {
    if (identity == Identity.ALWAYS) {
      in.expect("ALWAYS");
    }
    in.expect("AS");
    in.expect("IDENTITY");
    if (!in.accept("(", "START", "WITH")) {
      return 1;
    }
    long first = in.integer();
    in.expect(")");
    return first;
  }

  private List<Token> defaultValue() {
    if (in.peek().is("(")) {
      return in.group();
    }
    int start = in.position();
    if (Expression.constant(in) == null) {
      if (in.peek().type() != Token.Type.WORD) {
        throw in.expected("a default value");
      }
      in.next();
      if (!in.accept("(", ")") && in.peek().is("(")) {
        in.group();
      }
    }
    return in.since(start);
  }

  private Element columnConstraint(@Nullable Token name, Token column) {
    if (in.accept("PRIMARY", "KEY")) {
      return new Ddl.KeySpec(name, true, List.of(new KeyColumn(column, null, descending())));
    } else if (in.accept("UNIQUE")) {
      return new Ddl.KeySpec(name, false, List.of(new KeyColumn(column, null, false)));
    } else if (in.accept("CHECK")) {
      return new Ddl.CheckSpec(name, in.group());
    } else if (in.peek().is("REFERENCES")) {
      return references(name, List.of(column));
    }
    throw in.expected("a constraint, a comma or a closing parenthesis");
  }

  private Element references(@Nullable Token name, List<Token> columns) {
    in.expect("REFERENCES");
    TableName parent = in.tableName();
    List<Token> parentColumns = in.peek().is("(") ? in.parenthesized(in::name) : List.of();
    Reaction onDelete = Reaction.NO_ACTION;
    Reaction onUpdate = Reaction.NO_ACTION;
    while (in.accept("ON")) {
      if (in.accept("DELETE")) {
        onDelete = reaction();
      } else {
        in.expect("UPDATE");
        onUpdate = reaction();
      }
    }
    in.refuse("a deferred constraint", "DEFERRABLE");
    return new Ddl.ForeignKeySpec(name, columns, parent, parentColumns, onDelete, onUpdate);
  }

  private Reaction reaction() {
    if (in.accept("NO", "ACTION")) {
      return Reaction.NO_ACTION;
    } else if (in.accept("RESTRICT")) {
      return Reaction.RESTRICT;
    } else if (in.accept("CASCADE")) {
      return Reaction.CASCADE;
    } else if (in.accept("SET", "NULL")) {
      return Reaction.SET_NULL;
    }
    in.refuse("SET DEFAULT", "SET", "DEFAULT");
    throw in.expected("NO ACTION, RESTRICT, CASCADE or SET NULL");
  }

  private List<KeyColumn> keyColumns() {
    return in.parenthesized(this::keyColumn);
  }

  private KeyColumn keyColumn() {
    in.refuse("a key that is an expression", "(");
    Token name = in.name();
    in.refuse("a key that is an expression", "(");
    return new KeyColumn(name, in.accept("COLLATE") ? in.name() : null, descending());
  }

  private boolean descending() {
    return !in.accept("ASC") && in.accept("DESC");
  }
}
