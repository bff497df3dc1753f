# Three MPI hosts on a private network. Only the head sees the results. docs/cluster.md has more.
#   docker compose -f docker/compose.yaml build
#   docker compose -f docker/compose.yaml run --rm head
x-host: &host
  image: lockstep
  pull_policy: never
  init: true
  cap_drop: [ALL]
  networks: [cluster]

x-worker: &worker
  <<: *host
  command: [/usr/sbin/sshd, -D, -e]
  volumes: ["keys:/home/lockstep/.ssh:ro"]
  depends_on:
    keygen: {condition: service_completed_successfully}
  healthcheck:
    test: [CMD-SHELL, "ssh $$(hostname) true"]
    interval: 5s

services:
  # Makes this cluster's keys at its first start; `down --volumes` discards them.
  keygen:
    <<: *host
    build:
      context: ..
      dockerfile: docker/Dockerfile
      args:
        BASE: ${BASE:-debian:12-slim}
    volumes: ["keys:/home/lockstep/.ssh"]
    command:
      - sh
      - -ec
      - |
        cd .ssh
        for key in id_ed25519 host_key; do
          [ -f $$key ] || ssh-keygen -q -t ed25519 -N '' -f $$key
        done
        cp id_ed25519.pub authorized_keys
        echo "lockstep-worker $$(cat host_key.pub)" >known_hosts

  worker1:
    <<: *worker
    hostname: worker1

  worker2:
    <<: *worker
    hostname: worker2

  head:
    <<: *host
    hostname: head
    volumes: ["keys:/home/lockstep/.ssh:ro", "runs:/home/lockstep/runs"]
    depends_on:
      worker1: {condition: service_healthy}
      worker2: {condition: service_healthy}
    # The containers share one machine's cores, so binding would put every rank on the first.
    entrypoint: [mpirun, --host, "head,worker1,worker2", --bind-to, none, lockstep]
    command: [run, /usr/share/lockstep/configs/quickstart.toml]

networks:
  cluster:
    internal: true

volumes:
  keys:
  runs:
