package world

// Default returns the world that a platform starts with unless you give it another.
//
//	tnt_platform  usr_root      super admin; this tenant's vault holds the tenants' keys
//	tnt_acme      usr_alice     tenant admin in every service
//	              usr_bob       in grp_devs; may view and manage flows and Cores, use models and send mail
//	              usr_carol     may only view
//	              usr_acme_bot  owns the tenant's stored ScaiGrid key, with Bob's ScaiGrid rights
//	tnt_globex    usr_dave      tenant admin in every service; the tenant has no stored key
//
// All three tenants belong to prt_acme. Acme has a ScaiSend key, and the two
// customers have verified the sender domains acme.example and globex.example.
func Default() World {
	const acme, globex = "tnt_acme", "tnt_globex"
	return World{
		Partners: []Partner{{ID: defaultPartner}},
		Tenants:  []Tenant{{ID: defaultOperator}, {ID: acme}, {ID: globex}},
		Users: []User{
			{ID: "usr_root", Tenant: defaultOperator, Admin: SuperAdmin},
			{ID: "usr_alice", Tenant: acme, Admin: TenantAdmin},
			{
				ID: "usr_bob", Tenant: acme, Permissions: viewAndManage(),
				GridRoles: []string{"tenant_user"}, GridPermissions: viewAndManage(),
				SendRoles: map[string][]string{acme: {"developer"}},
			},
			{
				ID: "usr_carol", Tenant: acme, Permissions: []string{"scaicore:view"},
				GridRoles: []string{"tenant_viewer"}, SendRoles: map[string][]string{acme: {"viewer"}},
			},
			{ID: "usr_acme_bot", Tenant: acme, GridRoles: []string{"tenant_user"}, GridPermissions: viewAndManage()},
			{ID: "usr_dave", Tenant: globex, Admin: TenantAdmin},
		},
		Groups:      []Group{{ID: "grp_devs", Tenant: acme, Members: []string{"usr_bob"}}},
		GridKeys:    []GridKey{{Owner: "usr_acme_bot", Stored: true}},
		SendKeys:    []SendKey{{Tenant: acme}},
		SendDomains: []SendDomain{{Tenant: acme, Domain: "acme.example"}, {Tenant: globex, Domain: "globex.example"}},
	}
}

func viewAndManage() []string { return []string{"scaicore:view", "scaicore:manage"} }
