package dev.nomt4j.abci.internal.wire;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Addresses as CometBFT writes them. */
public final class SocketAddresses {
  private static final String UNIX = "unix://";
  private static final int MAX_PORT = 65_535;
  private static final Pattern TCP =
      Pattern.compile("(?:tcp://)?(?:(?<host>[\\w.-]*|\\[[0-9a-fA-F:.]+]):)?(?<port>[0-9]{1,5})");

  private SocketAddresses() {}

  /** Reads an address. One without a host is on loopback. */
  public static SocketAddress parse(String address) {
    if (address.startsWith(UNIX) && address.length() > UNIX.length()) {
      return UnixDomainSocketAddress.of(address.substring(UNIX.length()));
    }
    Matcher tcp = TCP.matcher(address);
    if (!tcp.matches() || Integer.parseInt(tcp.group("port")) > MAX_PORT) {
      throw new IllegalArgumentException(
          "an address is tcp://HOST:PORT, a port, or unix://PATH, not '" + address + "'");
    }
    String host = tcp.group("host");
    int port = Integer.parseInt(tcp.group("port"));
    InetSocketAddress parsed =
        host == null || host.isEmpty()
            ? new InetSocketAddress(InetAddress.getLoopbackAddress(), port)
            : new InetSocketAddress(host, port);
    if (parsed.isUnresolved()) {
      throw new IllegalArgumentException("the host " + host + " is unknown");
    }
    return parsed;
  }

  public static String format(SocketAddress address) {
    if (address instanceof InetSocketAddress tcp) {
      String host = tcp.getAddress().getHostAddress();
      return "tcp://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + tcp.getPort();
    }
    return UNIX + ((UnixDomainSocketAddress) address).getPath();
  }
}
