package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.parse.Ddl.Element;
import dev.nomt4j.sql.internal.parse.Ddl.Identity;
import dev.nomt4j.sql.internal.parse.Ddl.KeyColumn;
import dev.nomt4j.sql.internal.parse.Ddl.Reaction;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the columns, constraints and keys that CREATE and ALTER share. */
final class ElementParser {
  private static final Set<String> CONSTRAINTS =
      Set.of("CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN");
  private static final Map<String, Kind> SERIALS =
      Map.of(
          "SMALLSERIAL",
          Kind.SMALLINT,
          "SERIAL",
          Kind.INTEGER,
          "SERIAL4",
          Kind.INTEGER,
          "BIGSERIAL",
          Kind.BIGINT,
          "SERIAL8",
          Kind.BIGINT);

  private final Tokens in;

  ElementParser(Tokens in) {
    this.in = in;
  }

  List<Element> element() {
    in.refuse("CREATE TABLE ... LIKE", "LIKE");
    if (!in.peek().isAny(CONSTRAINTS)) {
      return column();
    }
    Token name = in.accept("CONSTRAINT") ? in.name() : null;
    Element constraint;
    if (in.accept("PRIMARY", "KEY")) {
      constraint = new Ddl.KeySpec(name, true, keyColumns());
    } else if (in.accept("UNIQUE")) {
      constraint = new Ddl.KeySpec(name, false, keyColumns());
    } else if (in.accept("CHECK")) {
      constraint = new Ddl.CheckSpec(name, in.group());
    } else if (in.accept("FOREIGN", "KEY")) {
      constraint = references(name, in.parenthesized(in::name));
    } else {
      in.refuse("an exclusion constraint", "EXCLUDE");
      throw in.expected("PRIMARY KEY, UNIQUE, CHECK or FOREIGN KEY");
    }
    return List.of(immediate(constraint));
  }

  /** Takes what may follow a constraint, to say when it is checked. */
  private Element immediate(Element constraint) {
    in.accept("NOT", "DEFERRABLE");
    in.accept("INITIALLY", "IMMEDIATE");
    in.refuse("a deferred constraint", "DEFERRABLE");
    in.refuse("a deferred constraint", "INITIALLY");
    in.refuse("NOT VALID", "NOT", "VALID");
    return constraint;
  }

  List<Element> column() {
    Token name = in.name();
    Kind serial =
        in.peek().isAny(SERIALS.keySet()) ? SERIALS.get(Names.upperAscii(in.next().text())) : null;
    ColumnType type = serial == null ? TypeNames.ofColumn(in) : ColumnTypes.plain(serial);
    List<Element> elements = new ArrayList<>();
    Ddl.SetIdentity identity =
        new Ddl.SetIdentity(name, serial == null ? Identity.NONE : Identity.BY_DEFAULT, 1);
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
        identity = new Ddl.SetIdentity(name, Identity.BY_DEFAULT, identity.firstIdentity());
      } else if (in.accept("GENERATED")) {
        identity = identity(name);
      } else if (!in.accept("NULL")) {
        elements.add(immediate(columnConstraint(constraint, name)));
      }
    }
    elements.add(
        0,
        new Ddl.ColumnSpec(
            name,
            type,
            notNull,
            collation,
            defaultValue,
            identity.identity(),
            identity.firstIdentity()));
    return elements;
  }

  /** Takes what follows GENERATED. */
  Ddl.SetIdentity identity(Token column) {
    Identity identity = in.accept("BY", "DEFAULT") ? Identity.BY_DEFAULT : Identity.ALWAYS;
    if (identity == Identity.ALWAYS) {
      in.expect("ALWAYS");
    }
    in.expect("AS");
    in.refuse("a generated column", "(");
    in.expect("IDENTITY");
    Token place = in.peek();
    Map<Ddl.SequenceOption, Long> options = Map.of();
    if (in.accept("(")) {
      options = SequenceOptions.read(in);
      in.expect(")");
    }
    if (options.getOrDefault(Ddl.SequenceOption.INCREMENT, 1L) != 1
        || options.containsKey(Ddl.SequenceOption.MIN)
        || options.containsKey(Ddl.SequenceOption.MAX)) {
      throw place.failure(
          SqlState.NOT_SUPPORTED,
          "an identity with an increment or bounds of its own is not supported; use a sequence");
    }
    return new Ddl.SetIdentity(
        column, identity, options.getOrDefault(Ddl.SequenceOption.START, 1L));
  }

  /**
   * Takes a value, or an expression of several. One that is a single group loses its parentheses.
   */
  List<Token> defaultValue() {
    int start = in.position();
    if (in.peek().is("(")) {
      List<Token> inside = in.group();
      if (!continues()) {
        return inside;
      }
    } else {
      operand();
    }
    while (continues()) {
      in.next();
      operand();
    }
    return in.since(start);
  }

  private boolean continues() {
    return in.peek().isAny(Set.of("+", "-", "*", "/", "||"));
  }

  private void operand() {
    if (Expression.constant(in) != null) {
      return;
    } else if (in.accept("{")) {
      in.until(() -> in.peek().is("}"));
      in.expect("}");
      return;
    }
    if (!in.peek().is("(")) {
      if (in.peek().type() != Token.Type.WORD) {
        throw in.expected("a default value");
      }
      if (in.next().is("INTERVAL") && in.peek().type() == Token.Type.STRING) {
        in.next();
        in.name();
      }
    }
    if (!in.accept("(", ")") && in.peek().is("(")) {
      in.group();
    }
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
    in.accept("MATCH", "SIMPLE");
    in.refuse("MATCH FULL", "MATCH", "FULL");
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
    in.refuse("a foreign key with SET DEFAULT", "SET", "DEFAULT");
    throw in.expected("NO ACTION, RESTRICT, CASCADE or SET NULL");
  }

  List<KeyColumn> keyColumns() {
    return in.parenthesized(this::keyColumn);
  }

  private KeyColumn keyColumn() {
    in.refuse("a key that is an expression", "(");
    Token name = in.name();
    in.refuse("a key that is an expression", "(");
    KeyColumn column = new KeyColumn(name, in.accept("COLLATE") ? in.name() : null, descending());
    in.refuse("NULLS FIRST or LAST in a key", "NULLS");
    return column;
  }

  private boolean descending() {
    return !in.accept("ASC") && in.accept("DESC");
  }
}
