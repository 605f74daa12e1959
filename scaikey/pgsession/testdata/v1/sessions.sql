-- Version 1 of the table, with the session "session-1" under the key "a key of version 1, for tests only".
CREATE TABLE scai_sessions (
	id           bytea PRIMARY KEY,
	tokens       bytea,
	saved_at     timestamptz NOT NULL DEFAULT now(),
	lock_owner   text,
	locked_until timestamptz NOT NULL DEFAULT '-infinity'
);
INSERT INTO scai_sessions (id, tokens, saved_at) VALUES (
	'\x84097828fc31a8c8d29210df48901a85de7fd013f686b17be77d1be29cb7a98b',
	'\x0103ac74010ac39eca6a093f249c23ed684d0d7d2e7d9af8dd7234ce83edda11523b18c0d01c9c9d5c1b121425f1b8ba664fb53039ddea7a7f2926000ffd5efe3016233286b22d253c4c96124fbff325e8095a625b460864f6b11c43b0215025e947bfd71f1d87641091bccd483d03be230184682e06ad44155b3e80ec1ba14f36c1f018d0de',
	'2026-05-01 07:00:00+00'
);
