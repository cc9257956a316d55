"""Searching all that the database holds."""

from django.db import connection


def _contents():
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)}")
            yield table, cursor.fetchall()


def row_counts():
    return {table: len(rows) for table, rows in _contents()}


def tables_holding(*texts):
    def words(value):
        return (bytes(value).decode("latin-1") if isinstance(value, memoryview) else str(value)).lower()

    return {
        table
        for table, rows in _contents()
        if any(text.lower() in words(value) for row in rows for value in row for text in texts)
    }
