# Process settings for `pcegate serve --config FILE`. docs/settings.md describes each.
# A flag or a PCEGATE_* variable overrides the same setting here. A relative path starts in this file's folder.
# The topology, paths and PCEP timers are not settings: they are YANG data.

pcep: 0.0.0.0:4189
grpc: 127.0.0.1:9339
restconf: 127.0.0.1:8080
log-level: info

data-dir: /var/lib/pcegate

# For failover between machines, use these in place of data-dir.
# etcd: [https://etcd1.example.net:2379, https://etcd2.example.net:2379, https://etcd3.example.net:2379]
# etcd-ca: etcd-ca.pem
# etcd-certificate: etcd-client.pem
# etcd-key: etcd-client.key
# etcd-lease: 10
# advertise: pce1.example.net

# gRPC and RESTCONF may listen beyond loopback once there are both TLS and users.
# tls-certificate: server.pem
# tls-key: server.key
# tls-client-ca: clients-ca.pem
# users:
#   - name: operator
#     role: read-write
#     password-hash: (the output of `pcegate hash-password`)
#   - name: orchestrator
#     role: read-write
#     certificate-name: orchestrator.example.net
#   - name: telemetry
#     role: read-only
#     token: (the output of `openssl rand -hex 24`)

# PCEP over TLS (RFC 8253).
# pceps-certificate: pce.pem
# pceps-key: pce.key
# pceps-ca: routers-ca.pem

max-request-size: 64MiB
max-nesting: 64
max-subscriptions: 1000
max-subscriber-queue: 32MiB
