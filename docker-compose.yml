# Put DISCORD_TOKEN and POSTGRES_PASSWORD in .env, then run `docker compose up -d --build`.
# docs/operations.md covers scaling, shards and backups.

x-environment: &environment
  DATABASE_URL: postgres://tarpit@postgres/tarpit
  # Kept out of the URL, where some characters would need escaping.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
  REDIS_URL: redis://redis
  TARPIT_DATA_DIR: /data
  # Docker keeps containers and volumes on one disk, unless it is told otherwise.
  TARPIT_DATABASE_DISK: /
  # For a Prometheus on the same network. No port is published.
  TARPIT_MONITOR_HOST: 0.0.0.0
  TARPIT_MONITOR_PORT: "17274"

# Docker's default keeps every line for as long as the container exists.
x-logging: &logging
  driver: json-file
  options: { max-size: 5m, max-file: "2" }

x-tarpit: &tarpit
  logging: *logging
  build: .
  env_file: .env
  init: true
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

services:
  bot:
    <<: *tarpit
    command: [bot]
    mem_limit: ${BOT_MEMORY:-384m}
    environment:
      <<: *environment
      DISCORD_TOKEN: ${DISCORD_TOKEN:?Set DISCORD_TOKEN in .env}
    networks: [default, backend]

  # Workers run strangers' programs, so they get neither the token nor a way out to the internet.
  worker:
    <<: *tarpit
    command: [worker]
    mem_limit: ${WORKER_MEMORY:-640m}
    environment:
      <<: *environment
      DISCORD_TOKEN: ""
    networks: [backend]
    deploy:
      replicas: ${TARPIT_WORKERS:-1}

  postgres:
    image: postgres:18
    # The defaults would take a gigabyte for the write-ahead log, and copy users' text into the log.
    command: >-
      postgres -c max_connections=250 -c shared_buffers=32MB -c min_wal_size=32MB -c max_wal_size=48MB
      -c autovacuum_naptime=15s -c checkpoint_warning=0 -c log_checkpoints=off
      -c log_error_verbosity=terse -c log_min_error_statement=panic
    mem_limit: ${POSTGRES_MEMORY:-256m}
    logging: *logging
    environment:
      POSTGRES_USER: tarpit
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    restart: unless-stopped
    networks: [backend]
    volumes: ["postgres:/var/lib/postgresql"]
    healthcheck:
      # Over TCP, since the server that first sets up the database listens only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=tarpit]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    mem_limit: 128m
    logging: *logging
    restart: unless-stopped
    networks: [backend]
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

networks:
  backend:
    internal: true

volumes:
  postgres:
  redis:
