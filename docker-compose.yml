# nginx, two replicas and PostgreSQL, at http://localhost:8080/capacity/. No secret has a default:
#
#   printf 'POSTGRES_PASSWORD=%s\nAPI_KEY=%s\n' $(openssl rand -hex 24) $(openssl rand -hex 24) > .env
#   docker compose up --build

x-replica: &replica
  build: .
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  mem_limit: 1g
  # Longer than the 30 seconds that the service gives to requests in flight.
  stop_grace_period: 40s
  environment:
    ConnectionStrings__Postgres: Host=postgres;Database=feasibility;Username=feasibility;Password=${POSTGRES_PASSWORD:?set it in .env}
    Auth__Mode: ApiKey
    Auth__ApiKeys__0__Key: ${API_KEY:?set it in .env}
    Auth__ApiKeys__0__Access: write
    Gateway__PathBase: /capacity
    # Docker's default address pools.
    Gateway__KnownNetworks__0: 172.16.0.0/12
    Gateway__KnownNetworks__1: 192.168.0.0/16
  depends_on:
    postgres: { condition: service_healthy }

services:
  replica1: *replica
  replica2: *replica

  gateway:
    image: nginx:1.28
    restart: unless-stopped
    # Plain HTTP, so this machine only. Add TLS before opening it further.
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./deploy/nginx.conf.template:/etc/nginx/templates/default.conf.template:ro"]
    environment:
      GATEWAY_LISTEN: "8080"
      GATEWAY_PREFIX: /capacity
      REPLICA_1: replica1:8080
      REPLICA_2: replica2:8080
    depends_on:
      replica1: { condition: service_healthy }
      replica2: { condition: service_healthy }

  postgres:
    image: postgres:15
    restart: unless-stopped
    volumes: ["postgres:/var/lib/postgresql/data"]
    environment:
      POSTGRES_DB: feasibility
      POSTGRES_USER: feasibility
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=feasibility]
      interval: 5s
      retries: 12

volumes:
  postgres:
