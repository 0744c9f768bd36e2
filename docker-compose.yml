# A PostgreSQL server for a team. See docs/database.md.
services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: kbctl
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the kbctl role}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C
    ports:
      - "${POSTGRES_LISTEN:-127.0.0.1:5432}:5432"
    healthcheck:
      # Over TCP, since while the image sets up a new database it runs a server that has only a socket.
      test: [CMD, pg_isready, --quiet, --host=127.0.0.1, --username=kbctl, --dbname=kbctl]
      interval: 5s
      timeout: 5s
      retries: 6
      start_period: 60s
    volumes:
      - data:/var/lib/postgresql/data

volumes:
  data:
