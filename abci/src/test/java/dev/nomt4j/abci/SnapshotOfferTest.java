package dev.nomt4j.abci;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.nomt4j.Nomt;
import dev.nomt4j.abci.internal.wire.Abci.ApplyChunkResponse;
import dev.nomt4j.abci.internal.wire.Abci.FinalizeBlockResponse;
import dev.nomt4j.abci.internal.wire.Abci.OfferSnapshotResponse;
import dev.nomt4j.abci.internal.wire.Abci.SnapshotOffer;
import dev.nomt4j.abci.internal.wire.Digests;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class SnapshotOfferTest {
  private static final ServerOptions EVERY_SECOND = ServerOptions.defaults().snapshotInterval(2);

  @TempDir Path temp;
  final WordChain words = new WordChain();
  ScriptedComet peer;
  ScriptedComet joiner;

  @BeforeEach
  void start() throws IOException {
    peer = new ScriptedComet(ScriptedComet.inMemory(), new WordChain(), EVERY_SECOND);
    joiner = new ScriptedComet(Nomt.open(temp), words, EVERY_SECOND);
    peer.init("hello", 1);
  }

  @AfterEach
  void stop() throws IOException {
    peer.close();
    joiner.close();
  }

  void restartJoiner(ServerOptions options) throws IOException {
    joiner.close();
    joiner = new ScriptedComet(Nomt.open(temp), words, options);
  }

  SnapshotOffer threeChunks() throws Exception {
    peer.next("a*700000", "b*700000", "c*700000");
    peer.next();
    SnapshotOffer offer = peer.offers(2).get(0);
    assertThat(offer.getChunks()).isEqualTo(3);
    return offer;
  }

  static SnapshotOffer offerOf(long height, List<ByteString> chunks) {
    ByteString digests =
        ByteString.copyFrom(chunks.stream().map(SnapshotOfferTest::digest).toList());
    return SnapshotOffer.newBuilder()
        .setHeight(height)
        .setFormat(1)
        .setChunks(chunks.size())
        .setMetadata(digests)
        .setHash(digest(digests))
        .build();
  }

  static ByteString digest(ByteString bytes) {
    return ByteString.copyFrom(Digests.sha256(bytes.toByteArray()));
  }

  @Test
  void aNodeJoinsAtTheSnapshotsHeightWhileBlocksGoOn() throws Exception {
    peer.next("a=1", "longer-than-a-chunk*9000000");
    peer.next("a=2");
    FinalizeBlockResponse third = peer.next("a=3");
    joiner.init("hello", 1);
    joiner.restoreFrom(peer, 2);

    assertThat(peer.offers(2).get(0).getChunks()).isGreaterThanOrEqualTo(3);
    assertThat(words.restored).hasValue(1);
    assertThat(joiner.info().getLastBlockHeight()).isEqualTo(2);
    assertThat(joiner.check("first").getCode()).isEqualTo(11);
    assertThat(joiner.next("a=3")).isEqualTo(third);
    peer.next();
    joiner.next();
    assertThat(joiner.offers(4).get(0)).isEqualTo(peer.offers(4).get(0));
  }

  @Test
  void anEmptyStateCanBeJoinedToo() throws Exception {
    peer.init("", 1);
    peer.next();
    peer.next();
    joiner.restoreFrom(peer, 2);
    restartJoiner(EVERY_SECOND);
    assertThat(joiner.info().getLastBlockHeight()).isEqualTo(2);
  }

  @Test
  void theFormatIsFixed() throws Exception {
    assertThat(HexFormat.of().formatHex(threeChunks().getHash().toByteArray()))
        .isEqualTo("4236f781f2162ee7992484f38be4480ac998eaecb4012d8f153db4bad1b4bea8");
  }

  @Test
  void theLastTwoAreOfferedAlsoAfterARestartAndTheirBlocksAreRetained() throws Exception {
    restartJoiner(EVERY_SECOND.retainBlocks(1));
    joiner.init("hello", 1);
    for (int height = 2; height <= 6; height += 2) {
      joiner.next();
      joiner.next("a=" + height);
      joiner.offers(height);
    }
    List<SnapshotOffer> offers = joiner.offers(6);
    assertThat(offers).extracting(SnapshotOffer::getHeight).containsExactly(6L, 4L);
    assertThat(joiner.chunk(offers.get(0).toBuilder().setHeight(2).build(), 0)).isEmpty();
    assertThat(joiner.chunk(offers.get(0), 1)).isEmpty();
    assertThat(joiner.chunk(offers.get(0), -1)).isEmpty();
    joiner.decide(ScriptedComet.block(7));
    assertThat(joiner.commit()).isEqualTo(4);

    restartJoiner(EVERY_SECOND);
    assertThat(joiner.offers(6)).isEqualTo(offers);
    joiner.decide(ScriptedComet.block(8));
    assertThat(joiner.commit()).isZero();

    restartJoiner(ServerOptions.defaults().snapshotInterval(0).retainBlocks(3));
    joiner.decide(ScriptedComet.block(9));
    assertThat(joiner.commit()).isEqualTo(7);
  }

  @Test
  void aBadChunkNamesItsSenderAndIsFetchedAgain() throws Exception {
    SnapshotOffer offer = threeChunks();
    joiner.offer(offer, peer.store.head().root());
    for (int index = 0; index < 3; index++) {
      ByteString chunk = peer.chunk(offer, index);
      for (ByteString bad :
          List.of(chunk.substring(1), ByteString.EMPTY, peer.chunk(offer, (index + 1) % 3))) {
        ApplyChunkResponse answer = joiner.apply(index, bad, "liar");
        assertThat(answer.getResult()).isEqualTo(ApplyChunkResponse.Result.RETRY);
        assertThat(answer.getRejectSendersList()).containsExactly("liar");
        assertThat(answer.getRefetchChunksList()).containsExactly(index);
      }
      assertThat(joiner.apply(index, chunk, "honest").getRejectSendersList()).isEmpty();
    }
    assertThat(joiner.store.head()).isEqualTo(peer.store.head());
  }

  @Test
  void aSnapshotThatIsFalseOrShortIsRejectedAndAnotherIsTaken() throws Exception {
    SnapshotOffer offer = threeChunks();
    ByteString first = peer.chunk(offer, 0);
    ByteString forged = first.substring(0, first.size() - 1).concat(ByteString.fromHex("77"));
    for (ByteString chunk : List.of(forged, first, ByteString.fromHex("01ff"))) {
      joiner.offer(offerOf(2, List.of(chunk)), peer.store.head().root());
      ApplyChunkResponse answer = joiner.apply(0, chunk, "liar");
      assertThat(answer.getResult()).isEqualTo(ApplyChunkResponse.Result.REJECT_SNAPSHOT);
      assertThat(answer.getRejectSendersList()).containsExactly("liar");
      assertThat(joiner.info().getLastBlockHeight()).isZero();
    }
    peer.next("a=1");
    peer.next();
    joiner.restoreFrom(peer, 4);
    assertThat(joiner.store.head()).isEqualTo(peer.store.head());
  }

  @Test
  void anOfferThatCannotBeRightIsRejectedAtOnce() throws Exception {
    SnapshotOffer offer = threeChunks();
    Root root = peer.store.head().root();
    assertThat(joiner.offer(offer.toBuilder().setFormat(2).build(), root))
        .isEqualTo(OfferSnapshotResponse.Result.REJECT_FORMAT);
    assertThat(joiner.offer(offer.toBuilder().setChunks(4).build(), root))
        .isEqualTo(OfferSnapshotResponse.Result.REJECT_SENDER);
    assertThat(joiner.offer(offer.toBuilder().setHeight(-1).build(), root))
        .isEqualTo(OfferSnapshotResponse.Result.REJECT);
    assertThat(joiner.apply(0, peer.chunk(offer, 0), "honest").getResult())
        .isEqualTo(ApplyChunkResponse.Result.ABORT);
  }

  @Test
  void aSyncSurvivesRestartsBeforeAndAfterItsEnd() throws Exception {
    SnapshotOffer offer = threeChunks();
    joiner.offer(offer, peer.store.head().root());
    joiner.apply(0, peer.chunk(offer, 0), "honest");
    for (int restart = 0; restart < 2; restart++) {
      restartJoiner(EVERY_SECOND);
      joiner.restoreFrom(peer, 2);
      assertThat(joiner.store.head()).isEqualTo(peer.store.head());
    }
    peer.next("a=1");
    peer.next();
    joiner.restoreFrom(peer, 4);
    assertThat(joiner.store.head()).isEqualTo(peer.store.head());
  }

  @Test
  void aSyncCanBeGivenUpForTheBlocks() throws Exception {
    SnapshotOffer offer = threeChunks();
    joiner.offer(offer, peer.store.head().root());
    joiner.apply(0, peer.chunk(offer, 0), "honest");
    joiner.init("hello", 1);
    joiner.next("a*700000", "b*700000", "c*700000");
    assertThat(joiner.store.head()).isEqualTo(peer.store.headAt(1));
  }
}
