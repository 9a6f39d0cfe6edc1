# The paths that `pcegate demo` writes on the network of abilene.json. Change them with `pcegate apply -f FILE`.

pcecc:
  lsp:
    - name: coast-to-coast
      source: Seattle
      destination: New York
      constraints:
        bandwidth: 2G
    - name: southern
      source: Sunnyvale
      destination: Washington DC
      constraints:
        bandwidth: 1G
        exclude-node: [Denver]
    - name: low-delay
      source: Chicago
      destination: Houston
      constraints:
        optimize: delay

native-ip:
  path:
    - name: data-centres
      source:
        node: Los Angeles
        peer-address: 192.0.2.1
        prefix: [198.51.100.0/24]
      destination:
        node: Atlanta
        peer-address: 192.0.2.2
        prefix: [203.0.113.0/24]

gmpls:
  lsp:
    - name: wavelength
      source: Seattle
      destination: Houston
      switching: lsc
      bidirectional: true
