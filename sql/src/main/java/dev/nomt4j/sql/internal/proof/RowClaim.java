package dev.nomt4j.sql.internal.proof;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.KeyRange;
import dev.nomt4j.Snapshot;
import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.DefinitionFormat;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.store.CatalogStore;
import dev.nomt4j.sql.internal.store.KeyLayout;
import dev.nomt4j.sql.internal.store.TableStores;
import dev.nomt4j.sql.internal.value.Collations;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.Row;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.NotCoveredException;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.VerifiedProof;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a proof of rows is about, and the store's proof of it: of the table's definition, and of the
 * row's key or the table's whole range.
 *
 * <p>A light client has neither Calcite nor the store, so {@link #verify} must load no class of
 * theirs. {@code ClientVectorsTest}, in {@code cli}, runs it without them.
 *
 * @param key the primary key's values as text; none for a whole table
 */
public record RowClaim(String table, List<String> key, Proof proof) {
  /** What a claim has been shown to mean. */
  public record Verified(TableDef table, List<Object> key, List<Row> rows) {}

  public static RowClaim prove(
      TableStores stores, Snapshot snapshot, String name, List<Object> key) {
    KeyLayout layout = stores.layout(StorageTier.STATE);
    byte[] definitionKey = CatalogStore.definitionKey(layout, Catalog.MAIN, name);
    TableDef table = definition(snapshot.get(definitionKey), name, stores.collations());
    List<Object> values = typed(table, key);
    Proof proof =
        key.isEmpty()
            ? snapshot.prove(
                List.of(definitionKey), List.of(KeyRange.prefix(layout.statePrefix(table.id()))))
            : snapshot.prove(
                List.of(definitionKey, layout.stateKey(table.id(), encode(table, values))));
    return new RowClaim(table.name(), values.stream().map(Values::text).toList(), proof);
  }

  public Verified verify(Root root, byte[] keyPrefix, Collations collations) {
    KeyLayout layout = new KeyLayout(proof.scheme(), keyPrefix, StorageTier.STATE);
    VerifiedProof state = proof.verify(root);
    try {
      TableDef definition =
          definition(
              state.get(CatalogStore.definitionKey(layout, Catalog.MAIN, table)),
              table,
              collations);
      List<Object> values = typed(definition, key);
      // Verifiers in other languages then need to know only one spelling of each value.
      if (!values.stream().map(Values::text).toList().equals(key)) {
        throw new IllegalArgumentException("the key is not spelt as a proof spells it");
      }
      List<Tuple> rows = new ArrayList<>();
      if (key.isEmpty()) {
        state
            .withPrefix(layout.statePrefix(definition.id()))
            .forEach(entry -> rows.add(rowAt(layout, definition, entry.key(), entry.value())));
        rows.sort(Comparator.comparing(Tuple::encodedKey, Keys.ORDER));
      } else {
        byte[] stateKey = layout.stateKey(definition.id(), encode(definition, values));
        byte[] value = state.get(stateKey);
        if (value != null) {
          rows.add(rowAt(layout, definition, stateKey, value));
        }
      }
      return new Verified(definition, values, List.copyOf(rows));
    } catch (NotCoveredException e) {
      throw new InvalidProofException(
          InvalidProofException.Reason.UNPROVEN,
          "the proof does not cover what it claims of " + table + ", under this key prefix");
    } catch (SqlFailure | IllegalArgumentException e) {
      throw new InvalidProofException(
          InvalidProofException.Reason.UNPROVEN, String.valueOf(e.getMessage()));
    }
  }

  private static TableDef definition(byte @Nullable [] bytes, String name, Collations collations) {
    if (bytes != null
        && DefinitionFormat.decode(bytes, StorageTier.STATE, collations) instanceof TableDef table
        && Names.same(table.name(), name)) {
      return table;
    }
    throw SqlState.NO_SUCH_TABLE.failure("there is no table " + name + " in the root");
  }

  private static List<Object> typed(TableDef table, List<?> key) {
    List<Integer> positions = table.primary().positions();
    if (!key.isEmpty() && key.size() != positions.size()) {
      throw SqlState.BAD_ARGUMENT.failure(
          table.hasHiddenKey()
              ? "table "
                  + table.name()
                  + " has no primary key, so only the whole of it can be proved"
              : "the primary key of "
                  + table.name()
                  + " is "
                  + table.primaryKey()
                  + ", but "
                  + key.size()
                  + " values were given");
    }
    return IntStream.range(0, key.size())
        .mapToObj(i -> requireNonNull(table.convert(positions.get(i), Values.of(key.get(i)))))
        .toList();
  }

  private static byte[] encode(TableDef table, List<Object> key) {
    return requireNonNull(table.primary().probeKey(new ArrayList<>(key)));
  }

  private static Tuple rowAt(KeyLayout layout, TableDef table, byte[] stateKey, byte[] value) {
    Tuple row = table.rowFromBytes(value);
    if (!Arrays.equals(stateKey, layout.stateKey(table.id(), row.encodedKey()))) {
      throw new IllegalArgumentException(
          "a row of " + table.name() + " lies under another row's key");
    }
    return row;
  }
}
