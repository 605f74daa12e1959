package mock_test

func vaultParticulars() particulars {
	return particulars{
		knownIDs: map[string]string{"path": "apps/db"},
		fillRest: func(f *fixture) { f.create("/v1/secrets/{path}") },
	}
}
