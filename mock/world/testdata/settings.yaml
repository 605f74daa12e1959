key:
  client_id: shop
  client_secret: shop-secret
  redirect_uris: ["http://localhost:5173/callback"]
  logout_uris: ["http://localhost:5173/"]
  allowed_origins: ["http://localhost:5173"]
  webhook_secret: shop-webhook-secret
vault:
  token: skt_shop-vault-token
send:
  mustache_only: true
secrets:
  - {path: apps/billing/db, json: {port: 5432, tls: true}}
