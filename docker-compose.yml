# docs/operations.md has the commands.

x-hubloc: &hubloc
  build: .
  init: true
  user: hubloc
  cap_drop: [ALL]
  environment:
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, in the environment or in .env}
    HUBLOC_REQUIRE_KEY: ${HUBLOC_REQUIRE_KEY:-true}
    HUBLOC_DATABASE_URL: ${HUBLOC_DATABASE_URL:-postgresql://hubloc@postgres/hubloc}
    HUBLOC_BROKER_URL: ${HUBLOC_BROKER_URL:-redis://redis:6379/0}
    # Listed, since `env_file` fails without a .env before Compose 2.24. Empty means the default.
    HUBLOC_CORS_ORIGINS: ${HUBLOC_CORS_ORIGINS:-}
    HUBLOC_HELPERS: ${HUBLOC_HELPERS:-}
    HUBLOC_HELPER_MEMORY_MB: ${HUBLOC_HELPER_MEMORY_MB:-}
    HUBLOC_HELPER_SECONDS: ${HUBLOC_HELPER_SECONDS:-}
    HUBLOC_JOB_MEMORY_MB: ${HUBLOC_JOB_MEMORY_MB:-}
    HUBLOC_KEEP_DAYS: ${HUBLOC_KEEP_DAYS:-}
    HUBLOC_LEASE_SECONDS: ${HUBLOC_LEASE_SECONDS:-}
    HUBLOC_LOG_FORMAT: ${HUBLOC_LOG_FORMAT:-}
    HUBLOC_MAX_BODY_MB: ${HUBLOC_MAX_BODY_MB:-}
    HUBLOC_MAX_CELLS: ${HUBLOC_MAX_CELLS:-}
    HUBLOC_MAX_DRAWS: ${HUBLOC_MAX_DRAWS:-}
    HUBLOC_MAX_JOB_SECONDS: ${HUBLOC_MAX_JOB_SECONDS:-}
    HUBLOC_MAX_NODES: ${HUBLOC_MAX_NODES:-}
    HUBLOC_MAX_NUMBERS: ${HUBLOC_MAX_NUMBERS:-}
    HUBLOC_MAX_QUEUED_JOBS: ${HUBLOC_MAX_QUEUED_JOBS:-}
    HUBLOC_MAX_REQUESTS_PER_MINUTE: ${HUBLOC_MAX_REQUESTS_PER_MINUTE:-}
    HUBLOC_MAX_RUNNING_JOBS: ${HUBLOC_MAX_RUNNING_JOBS:-}
    HUBLOC_MAX_SCENARIOS: ${HUBLOC_MAX_SCENARIOS:-}
    HUBLOC_MAX_STUDY_JOBS: ${HUBLOC_MAX_STUDY_JOBS:-}
    HUBLOC_OPEN_TO_ANYONE: ${HUBLOC_OPEN_TO_ANYONE:-}
    HUBLOC_ROOT_PATH: ${HUBLOC_ROOT_PATH:-}
    HUBLOC_WEBHOOK_HOSTS: ${HUBLOC_WEBHOOK_HOSTS:-}
    HUBLOC_WORKERS: ${HUBLOC_WORKERS:-}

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
