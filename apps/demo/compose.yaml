# Two servers, a worker and Redis. See docs/deployment.md.
x-demo: &demo
  build:
    context: ../..
    dockerfile: apps/demo/Dockerfile
  init: true
  stop_grace_period: 40s
  depends_on: [redis]
  environment:
    XSCAN_REDIS: redis://redis:6379
    XSCAN_REDIS_SECRET: ${XSCAN_REDIS_SECRET:?make one with openssl rand -base64 32}
    XSCAN_BACKGROUND: ^api\.tasks\.list
    XSCAN_ALLOWED_HOSTS: localhost,127.0.0.1

services:
  server-1:
    <<: *demo
    ports: ['127.0.0.1:8001:8000']
  server-2:
    <<: *demo
    ports: ['127.0.0.1:8002:8000']
  worker:
    <<: *demo
    command: [worker]
  redis:
    image: redis:7
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    volumes: ['redis:/data']

volumes:
  redis:
