# Settings for `pcegate agent --config FILE`. docs/agent.md describes each.
# A relative path starts in this file's folder.

# The same as this router's node in the controller's topology.
router-id: 192.0.2.1
# Where the session comes from. The default is the router ID.
# pcep-address: 198.51.100.11

# The controllers, which are tried in turn. The port is 4189 unless given.
pce: [198.51.100.1, 198.51.100.2]

state-dir: /var/lib/pcegate-agent
log-level: info

# Seconds for which paths stay without a controller, or "never".
state-timeout: 3600
# redelegation-timeout: 30
# keepalive: 30
# dead-timer: 120
# Seconds between looks at BGP's status, and at whether Open vSwitch and FRR still hold what they were given.
# check-interval: 2

# PCEP over TLS (RFC 8253). A controller's certificate must hold a host from pce, or a name from pceps-identity.
# pceps-certificate: router.pem
# pceps-key: router.key
# pceps-ca: controllers-ca.pem
# pceps-identity: [pce.example.net]

# Labels (RFC 9050), in Open vSwitch. Without this section the agent does not offer PCECC.
pcecc:
  bridge: br-mpls
  # run-dir: /var/run/openvswitch
  # The node's label-range in the topology.
  label-range: 100000-199999
  # The labels that the router may allocate itself, for LSPs with "label-allocation: pcc".
  # local-labels: 16-1048575
  # The far end of each link: its address in the topology, the bridge's port toward it, and its MAC address.
  neighbors:
    - { address: 10.0.12.2, port: eth1, mac: '00:00:5e:00:53:02' }
    - { address: 10.0.13.3, port: eth2, mac: '00:00:5e:00:53:03' }
  # An LSP takes the traffic for its destination's router ID, and for these.
  steer:
    - { prefix: 203.0.113.0/25, destination: 192.0.2.4 }
    - { prefix: '2001:db8:4::/48', lsp: gold }

# Native IP (RFC 9757), in FRR. Without this section the agent does not offer native IP.
native-ip:
  # Leave it out on a router that takes only explicit routes, and runs no bgpd.
  as-number: 64512
  # run-dir: /var/run/frr
  # The peer addresses of the route reflectors that paths name. List them on the edges and on the reflector itself.
  # reflectors: [192.0.2.102]
  # route-distance: 10
  # local-preference: 200
