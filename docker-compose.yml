# Put POSTGRES_PASSWORD into a file named .env beside this one. See docs/deployment.md.
name: hazardtree

x-hazardtree: &hazardtree
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgresql://hazardtree@postgres/hazardtree
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD into .env}
    REDIS_URL: redis://redis:6379/0
    HAZARDTREE_URL: ${HAZARDTREE_URL:-http://localhost:${HAZARDTREE_PORT:-8000}}
    # The port is open to this machine alone, so these private addresses can only be its proxy's.
    FORWARDED_ALLOW_IPS: 127.0.0.1,10.0.0.0/8,172.16.0.0/12,192.168.0.0/16
  env_file: .env
  volumes:
    - data:/data
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: hazardtree
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD into .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, hazardtree]
      interval: 5s
      retries: 20

  # It has no volume: all that matters is in PostgreSQL.
  redis:
    image: redis:7.2
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 20

  migrate:
    <<: *hazardtree
    command: [django-admin, migrate, --no-input]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *hazardtree
    command: [hazardtree, serve, --only, web, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:${HAZARDTREE_PORT:-8000}:8000
    healthcheck:
      test: [CMD, python, -c, "from urllib.request import urlopen; urlopen('http://127.0.0.1:8000/api/v1/health/')"]
      interval: 10s
      start_period: 120s

  worker:
    <<: *hazardtree
    command: [hazardtree, serve, --only, workers, --workers, "${HAZARDTREE_WORKERS:-2}"]
    healthcheck:
      test: [CMD, django-admin, check_workers]
      interval: 30s
      start_period: 120s

volumes:
  data:
  postgres:
