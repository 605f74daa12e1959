services:
  scaimock:
    build: ../..
    command: [-public-host, scaimock, -world, /world.yaml]
    volumes: ["./world.yaml:/world.yaml:ro"]
    # On loopback only: whoever can reach the last port can mint tokens.
    ports: ["127.0.0.1:8410-8415:8410-8415"]

  # Your application goes here. This one asks ScaiKey for a service token, and ends.
  app:
    image: curlimages/curl
    depends_on:
      scaimock: {condition: service_healthy}
    environment:
      SCAIFLOW_BASE_URL: http://scaimock:8410
      SCAIKEY_BASE_URL: http://scaimock:8411
      SCAIVAULT_URL: http://scaimock:8412
      SCAIGRID_BASE_URL: http://scaimock:8413
      SCAISEND_BASE_URL: http://scaimock:8414
      SCAIKEY_CLIENT_ID: shop
      SCAIKEY_CLIENT_SECRET: shop-secret
      SCAIVAULT_TOKEN: skt_shop-vault-token
    command: [-sS, -u, "shop:shop-secret", -d, grant_type=client_credentials, "http://scaimock:8411/oauth/token"]
