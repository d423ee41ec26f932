# Its settings are in .env, beside it: see docs/deploying.md.
name: charity-graph

services:
  app:
    build: ..
    init: true
    restart: unless-stopped
    # Requests in hand have 30 seconds to finish.
    stop_grace_period: 45s
    env_file: .env
    environment:
      DATABASE_URL: postgres://charity:${POSTGRES_PASSWORD:?Set it in .env}@database/charity
      SITE_URL: https://${DOMAIN:?Set it in .env}
      # It publishes no port, so only the proxy reaches it, from whichever range Docker chose.
      TRUSTED_PROXIES: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16
    volumes:
      - app:/home/node/data
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:18
    restart: unless-stopped
    # Docker's 64 MB is too little for an import's parallel joins.
    shm_size: 1gb
    environment:
      POSTGRES_USER: charity
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      # Over TCP, since the server that makes a new database answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=charity]
      interval: 5s
      start_period: 1m

  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ['80:80', '443:443']
    environment:
      DOMAIN: ${DOMAIN}
      UPSTREAM: app:4000
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data

volumes:
  app:
  database:
  certificates:
