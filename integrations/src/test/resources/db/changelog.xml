<?xml version="1.0" encoding="UTF-8"?>
<databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://www.liquibase.org/xml/ns/dbchangelog
        http://www.liquibase.org/xml/ns/dbchangelog/dbchangelog-latest.xsd">
  <changeSet id="tables" author="test">
    <createTable tableName="person">
      <column name="id" type="bigint" autoIncrement="true"><constraints primaryKey="true"/></column>
      <column name="name" type="varchar(10)" remarks="Remarks are left out."/>
      <column name="active" type="boolean" defaultValueBoolean="true"/>
      <column name="token" type="uuid"/>
      <column name="seen" type="timestamp with time zone"/>
    </createTable>
    <createTable tableName="orders">
      <column name="person" type="bigint"/>
      <column name="order" type="int"><constraints nullable="false"/></column>
      <column name="total" type="decimal(10,2)"/>
      <column name="placed" type="datetime"/>
      <column name="note" type="clob"/>
      <column name="scan" type="blob"/>
      <column name="junk" type="double"/>
    </createTable>
    <createSequence sequenceName="numbers" startValue="100" incrementBy="10"/>
  </changeSet>
  <changeSet id="keys" author="test" dbms="nomt4j">
    <addPrimaryKey tableName="orders" columnNames="order" constraintName="orders_key"/>
    <addForeignKeyConstraint constraintName="ordered_by" baseTableName="orders" baseColumnNames="person"
        referencedTableName="person" referencedColumnNames="id" onDelete="CASCADE"/>
    <addUniqueConstraint tableName="person" columnNames="token" constraintName="one_token"/>
    <createIndex tableName="orders" indexName="by_person"><column name="person"/></createIndex>
  </changeSet>
  <changeSet id="columns" author="test">
    <preConditions onFail="MARK_RAN">
      <tableExists tableName="person"/>
      <columnExists tableName="person" columnName="token"/>
      <indexExists tableName="orders" indexName="by_person"/>
      <foreignKeyConstraintExists foreignKeyTableName="orders" foreignKeyName="ordered_by"/>
      <sequenceExists sequenceName="numbers"/>
      <not><tableExists tableName="people"/></not>
    </preConditions>
    <addColumn tableName="person">
      <column name="country" type="char(2)"/>
      <column name="number" type="bigint"/>
    </addColumn>
    <addDefaultValue tableName="person" columnName="country" defaultValue="UK"/>
    <modifyDataType tableName="person" columnName="name" newDataType="varchar(50)"/>
    <addNotNullConstraint tableName="person" columnName="name"/>
    <renameColumn tableName="orders" oldColumnName="note" newColumnName="remark"/>
    <dropDefaultValue tableName="orders" columnName="total"/>
    <dropColumn tableName="orders" columnName="junk"/>
    <insert tableName="person">
      <column name="name" value="first"/>
      <column name="token" value="123e4567-e89b-12d3-a456-426614174000"/>
      <column name="seen" valueDate="2024-01-02T03:04:05"/>
      <column name="number" valueSequenceNext="numbers"/>
    </insert>
  </changeSet>
  <changeSet id="names" author="test">
    <renameTable oldTableName="person" newTableName="people"/>
    <createView viewName="active">SELECT name FROM people WHERE active</createView>
  </changeSet>
</databaseChangeLog>
