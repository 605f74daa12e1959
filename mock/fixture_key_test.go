package mock_test

func keyParticulars() particulars {
	return particulars{knownIDs: map[string]string{"tenant_slug": "acme"}}
}
