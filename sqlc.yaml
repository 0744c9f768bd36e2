version: "2"
sql:
  - engine: postgresql
    schema: migrations
    queries: queries
    gen:
      go:
        package: dbsqlc
        out: internal/store/dbsqlc
        sql_package: pgx/v5
        omit_unused_structs: true
        query_parameter_limit: 4
        rename:
          kb_id: KB
          kb_private_revision: Revision
        overrides:
          - { db_type: pg_catalog.int8, go_type: int }
          - { db_type: bigint, go_type: int }
          - { db_type: pg_catalog.int8, nullable: true, go_type: { type: int, pointer: true } }
          - { db_type: text, nullable: true, go_type: { type: string, pointer: true } }
          - { db_type: timestamptz, go_type: time.Time }
          - { db_type: pg_catalog.timestamptz, go_type: time.Time }
