# docs/operations.md has the commands.

x-hubloc: &hubloc
  build: .
  init: true
  user: hubloc
  cap_drop: [ALL]
  environment:
    HUBLOC_REQUIRE_KEY: "true"
    HUBLOC_DATABASE_URL: postgresql://hubloc@postgres/hubloc
    HUBLOC_BROKER_URL: redis://redis:6379/0
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, in the environment or in .env}

x-service: &service
  <<: *hubloc
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  api:
    <<: *service
    command: [serve, --host, 0.0.0.0, --port, "8000"]
    # Keys travel in the clear, so other machines come in through a proxy with TLS.
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/readyz')"]
      interval: 10s
      start_period: 20s

  worker:
    <<: *service
    command: [worker]

  migrate:
    <<: *hubloc
    command: [migrate]
    depends_on:
      postgres: {condition: service_healthy}

  postgres:
    image: postgres:16
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_USER: hubloc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, in the environment or in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, hubloc]
      interval: 2s
      retries: 30

  # Messages are only hints, so Redis keeps nothing on disk.
  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30

volumes:
  database:
