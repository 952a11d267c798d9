package dev.nomt4j.sql.internal.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import org.jspecify.annotations.Nullable;

/**
 * The part of a result that does not depend on its rows: it goes forward only, cannot be updated,
 * and has none of the types that need a locator.
 */
abstract class ResultSetStubs extends JdbcObject implements ResultSet {
  private int fetchSize;

  abstract void checkOpen() throws SQLException;

  @Override
  public int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }

  @Override
  public void setFetchSize(int rows) throws SQLException {
    checkOpen();
    fetchSize = (int) notNegative(rows, "a fetch size");
  }

  @Override
  public void setFetchDirection(int direction) throws SQLException {
    checkOpen();
    require(direction == FETCH_FORWARD, "fetching backward");
  }

  @Override
  public void clearWarnings() throws SQLException {
    checkOpen();
  }

  @Override
  public int getFetchDirection() throws SQLException {
    checkOpen();
    return FETCH_FORWARD;
  }

  @Override
  public int getType() throws SQLException {
    checkOpen();
    return TYPE_FORWARD_ONLY;
  }

  @Override
  public int getConcurrency() throws SQLException {
    checkOpen();
    return CONCUR_READ_ONLY;
  }

  @Override
  public int getHoldability() throws SQLException {
    checkOpen();
    return HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    return null;
  }

  @Override
  public boolean rowUpdated() throws SQLException {
    checkOpen();
    return false;
  }

  @Override
  public boolean rowInserted() throws SQLException {
    checkOpen();
    return false;
  }

  @Override
  public boolean rowDeleted() throws SQLException {
    checkOpen();
    return false;
  }

  @Deprecated
  @Override
  public BigDecimal getBigDecimal(int column, int scale) throws SQLException {
    throw unsupported("getBigDecimal");
  }

  @Deprecated
  @Override
  public InputStream getUnicodeStream(int column) throws SQLException {
    throw unsupported("getUnicodeStream");
  }

  @Deprecated
  @Override
  public BigDecimal getBigDecimal(String label, int scale) throws SQLException {
    throw unsupported("getBigDecimal");
  }

  @Deprecated
  @Override
  public InputStream getUnicodeStream(String label) throws SQLException {
    throw unsupported("getUnicodeStream");
  }

  @Override
  public String getCursorName() throws SQLException {
    throw unsupported("getCursorName");
  }

  @Override
  public void beforeFirst() throws SQLException {
    throw unsupported("beforeFirst");
  }

  @Override
  public void afterLast() throws SQLException {
    throw unsupported("afterLast");
  }

  @Override
  public boolean first() throws SQLException {
    throw unsupported("first");
  }

  @Override
  public boolean last() throws SQLException {
    throw unsupported("last");
  }

  @Override
  public boolean absolute(int rows) throws SQLException {
    throw unsupported("absolute");
  }

  @Override
  public boolean relative(int rows) throws SQLException {
    throw unsupported("relative");
  }

  @Override
  public boolean previous() throws SQLException {
    throw unsupported("previous");
  }

  @Override
  public Ref getRef(int column) throws SQLException {
    throw unsupported("getRef");
  }

  @Override
  public Array getArray(int column) throws SQLException {
    throw unsupported("getArray");
  }

  @Override
  public Ref getRef(String label) throws SQLException {
    throw unsupported("getRef");
  }

  @Override
  public Array getArray(String label) throws SQLException {
    throw unsupported("getArray");
  }

  @Override
  public URL getURL(int column) throws SQLException {
    throw unsupported("getURL");
  }

  @Override
  public URL getURL(String label) throws SQLException {
    throw unsupported("getURL");
  }

  @Override
  public RowId getRowId(int column) throws SQLException {
    throw unsupported("getRowId");
  }

  @Override
  public RowId getRowId(String label) throws SQLException {
    throw unsupported("getRowId");
  }

  @Override
  public NClob getNClob(int column) throws SQLException {
    throw unsupported("getNClob");
  }

  @Override
  public NClob getNClob(String label) throws SQLException {
    throw unsupported("getNClob");
  }

  @Override
  public SQLXML getSQLXML(int column) throws SQLException {
    throw unsupported("getSQLXML");
  }

  @Override
  public SQLXML getSQLXML(String label) throws SQLException {
    throw unsupported("getSQLXML");
  }

  @Override
  public void updateNull(int column) throws SQLException {
    throw unsupported("updateNull");
  }

  @Override
  public void updateBoolean(int column, boolean value) throws SQLException {
    throw unsupported("updateBoolean");
  }

  @Override
  public void updateByte(int column, byte value) throws SQLException {
    throw unsupported("updateByte");
  }

  @Override
  public void updateShort(int column, short value) throws SQLException {
    throw unsupported("updateShort");
  }

  @Override
  public void updateInt(int column, int value) throws SQLException {
    throw unsupported("updateInt");
  }

  @Override
  public void updateLong(int column, long value) throws SQLException {
    throw unsupported("updateLong");
  }

  @Override
  public void updateFloat(int column, float value) throws SQLException {
    throw unsupported("updateFloat");
  }

  @Override
  public void updateDouble(int column, double value) throws SQLException {
    throw unsupported("updateDouble");
  }

  @Override
  public void updateBigDecimal(int column, BigDecimal value) throws SQLException {
    throw unsupported("updateBigDecimal");
  }

  @Override
  public void updateString(int column, String value) throws SQLException {
    throw unsupported("updateString");
  }

  @Override
  public void updateBytes(int column, byte[] value) throws SQLException {
    throw unsupported("updateBytes");
  }

  @Override
  public void updateDate(int column, Date value) throws SQLException {
    throw unsupported("updateDate");
  }

  @Override
  public void updateTime(int column, Time value) throws SQLException {
    throw unsupported("updateTime");
  }

  @Override
  public void updateTimestamp(int column, Timestamp value) throws SQLException {
    throw unsupported("updateTimestamp");
  }

  @Override
  public void updateObject(int column, Object value, int length) throws SQLException {
    throw unsupported("updateObject");
  }

  @Override
  public void updateObject(int column, Object value) throws SQLException {
    throw unsupported("updateObject");
  }

  @Override
  public void updateNull(String label) throws SQLException {
    throw unsupported("updateNull");
  }

  @Override
  public void updateBoolean(String label, boolean value) throws SQLException {
    throw unsupported("updateBoolean");
  }

  @Override
  public void updateByte(String label, byte value) throws SQLException {
    throw unsupported("updateByte");
  }

  @Override
  public void updateShort(String label, short value) throws SQLException {
    throw unsupported("updateShort");
  }

  @Override
  public void updateInt(String label, int value) throws SQLException {
    throw unsupported("updateInt");
  }

  @Override
  public void updateLong(String label, long value) throws SQLException {
    throw unsupported("updateLong");
  }

  @Override
  public void updateFloat(String label, float value) throws SQLException {
    throw unsupported("updateFloat");
  }

  @Override
  public void updateDouble(String label, double value) throws SQLException {
    throw unsupported("updateDouble");
  }

  @Override
  public void updateBigDecimal(String label, BigDecimal value) throws SQLException {
    throw unsupported("updateBigDecimal");
  }

  @Override
  public void updateString(String label, String value) throws SQLException {
    throw unsupported("updateString");
  }

  @Override
  public void updateBytes(String label, byte[] value) throws SQLException {
    throw unsupported("updateBytes");
  }

  @Override
  public void updateDate(String label, Date value) throws SQLException {
    throw unsupported("updateDate");
  }

  @Override
  public void updateTime(String label, Time value) throws SQLException {
    throw unsupported("updateTime");
  }

  @Override
  public void updateTimestamp(String label, Timestamp value) throws SQLException {
    throw unsupported("updateTimestamp");
  }

  @Override
  public void updateObject(String label, Object value, int length) throws SQLException {
    throw unsupported("updateObject");
  }

  @Override
  public void updateObject(String label, Object value) throws SQLException {
    throw unsupported("updateObject");
  }

  @Override
  public void insertRow() throws SQLException {
    throw unsupported("insertRow");
  }

  @Override
  public void updateRow() throws SQLException {
    throw unsupported("updateRow");
  }

  @Override
  public void deleteRow() throws SQLException {
    throw unsupported("deleteRow");
  }

  @Override
  public void refreshRow() throws SQLException {
    throw unsupported("refreshRow");
  }

  @Override
  public void cancelRowUpdates() throws SQLException {
    throw unsupported("cancelRowUpdates");
  }

  @Override
  public void moveToInsertRow() throws SQLException {
    throw unsupported("moveToInsertRow");
  }

  @Override
  public void moveToCurrentRow() throws SQLException {
    throw unsupported("moveToCurrentRow");
  }

  @Override
  public void updateRef(int column, Ref value) throws SQLException {
    throw unsupported("updateRef");
  }

  @Override
  public void updateRef(String label, Ref value) throws SQLException {
    throw unsupported("updateRef");
  }

  @Override
  public void updateArray(int column, Array value) throws SQLException {
    throw unsupported("updateArray");
  }

  @Override
  public void updateArray(String label, Array value) throws SQLException {
    throw unsupported("updateArray");
  }

  @Override
  public void updateRowId(int column, RowId value) throws SQLException {
    throw unsupported("updateRowId");
  }

  @Override
  public void updateRowId(String label, RowId value) throws SQLException {
    throw unsupported("updateRowId");
  }

  @Override
  public void updateNString(int column, String value) throws SQLException {
    throw unsupported("updateNString");
  }

  @Override
  public void updateNString(String label, String value) throws SQLException {
    throw unsupported("updateNString");
  }

  @Override
  public void updateSQLXML(int column, SQLXML value) throws SQLException {
    throw unsupported("updateSQLXML");
  }

  @Override
  public void updateSQLXML(String label, SQLXML value) throws SQLException {
    throw unsupported("updateSQLXML");
  }

  @Override
  public void updateAsciiStream(int column, InputStream value, int length) throws SQLException {
    throw unsupported("updateAsciiStream");
  }

  @Override
  public void updateBinaryStream(int column, InputStream value, int length) throws SQLException {
    throw unsupported("updateBinaryStream");
  }

  @Override
  public void updateCharacterStream(int column, Reader value, int length) throws SQLException {
    throw unsupported("updateCharacterStream");
  }

  @Override
  public void updateAsciiStream(String label, InputStream value, int length) throws SQLException {
    throw unsupported("updateAsciiStream");
  }

  @Override
  public void updateBinaryStream(String label, InputStream value, int length) throws SQLException {
    throw unsupported("updateBinaryStream");
  }

  @Override
  public void updateCharacterStream(String label, Reader value, int length) throws SQLException {
    throw unsupported("updateCharacterStream");
  }

  @Override
  public void updateBlob(int column, Blob value) throws SQLException {
    throw unsupported("updateBlob");
  }

  @Override
  public void updateBlob(String label, Blob value) throws SQLException {
    throw unsupported("updateBlob");
  }

  @Override
  public void updateClob(int column, Clob value) throws SQLException {
    throw unsupported("updateClob");
  }

  @Override
  public void updateClob(String label, Clob value) throws SQLException {
    throw unsupported("updateClob");
  }

  @Override
  public void updateNClob(int column, NClob value) throws SQLException {
    throw unsupported("updateNClob");
  }

  @Override
  public void updateNClob(String label, NClob value) throws SQLException {
    throw unsupported("updateNClob");
  }

  @Override
  public void updateNCharacterStream(int column, Reader value, long length) throws SQLException {
    throw unsupported("updateNCharacterStream");
  }

  @Override
  public void updateNCharacterStream(String label, Reader value, long length) throws SQLException {
    throw unsupported("updateNCharacterStream");
  }

  @Override
  public void updateAsciiStream(int column, InputStream value, long length) throws SQLException {
    throw unsupported("updateAsciiStream");
  }

  @Override
  public void updateBinaryStream(int column, InputStream value, long length) throws SQLException {
    throw unsupported("updateBinaryStream");
  }

  @Override
  public void updateCharacterStream(int column, Reader value, long length) throws SQLException {
    throw unsupported("updateCharacterStream");
  }

  @Override
  public void updateAsciiStream(String label, InputStream value, long length) throws SQLException {
    throw unsupported("updateAsciiStream");
  }

  @Override
  public void updateBinaryStream(String label, InputStream value, long length) throws SQLException {
    throw unsupported("updateBinaryStream");
  }

  @Override
  public void updateCharacterStream(String label, Reader value, long length) throws SQLException {
    throw unsupported("updateCharacterStream");
  }

  @Override
  public void updateBlob(int column, InputStream value, long length) throws SQLException {
    throw unsupported("updateBlob");
  }

  @Override
  public void updateBlob(String label, InputStream value, long length) throws SQLException {
    throw unsupported("updateBlob");
  }

  @Override
  public void updateClob(int column, Reader value, long length) throws SQLException {
    throw unsupported("updateClob");
  }

  @Override
  public void updateClob(String label, Reader value, long length) throws SQLException {
    throw unsupported("updateClob");
  }

  @Override
  public void updateNClob(int column, Reader value, long length) throws SQLException {
    throw unsupported("updateNClob");
  }

  @Override
  public void updateNClob(String label, Reader value, long length) throws SQLException {
    throw unsupported("updateNClob");
  }

  @Override
  public void updateNCharacterStream(int column, Reader value) throws SQLException {
    throw unsupported("updateNCharacterStream");
  }

  @Override
  public void updateNCharacterStream(String label, Reader value) throws SQLException {
    throw unsupported("updateNCharacterStream");
  }

  @Override
  public void updateAsciiStream(int column, InputStream value) throws SQLException {
    throw unsupported("updateAsciiStream");
  }

  @Override
  public void updateBinaryStream(int column, InputStream value) throws SQLException {
    throw unsupported("updateBinaryStream");
  }

  @Override
  public void updateCharacterStream(int column, Reader value) throws SQLException {
    throw unsupported("updateCharacterStream");
  }

  @Override
  public void updateAsciiStream(String label, InputStream value) throws SQLException {
    throw unsupported("updateAsciiStream");
  }

  @Override
  public void updateBinaryStream(String label, InputStream value) throws SQLException {
    throw unsupported("updateBinaryStream");
  }

  @Override
  public void updateCharacterStream(String label, Reader value) throws SQLException {
    throw unsupported("updateCharacterStream");
  }

  @Override
  public void updateBlob(int column, InputStream value) throws SQLException {
    throw unsupported("updateBlob");
  }

  @Override
  public void updateBlob(String label, InputStream value) throws SQLException {
    throw unsupported("updateBlob");
  }

  @Override
  public void updateClob(int column, Reader value) throws SQLException {
    throw unsupported("updateClob");
  }

  @Override
  public void updateClob(String label, Reader value) throws SQLException {
    throw unsupported("updateClob");
  }

  @Override
  public void updateNClob(int column, Reader value) throws SQLException {
    throw unsupported("updateNClob");
  }

  @Override
  public void updateNClob(String label, Reader value) throws SQLException {
    throw unsupported("updateNClob");
  }
}
