tenants:
  - id: tnt_shop
users:
  - {id: usr_erin, tenant: tnt_shop, admin: tenant_admin}
grid_keys:
  - {owner: usr_erin, stored: true}
key:
  client_id: shop
  client_secret: shop-secret
  redirect_uris: ["http://localhost:5173/callback"]
  logout_uris: ["http://localhost:5173/"]
  allowed_origins: ["http://localhost:5173"]
vault:
  token: skt_shop-vault-token
