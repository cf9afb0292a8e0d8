-- A dump of what version 1.0 stored: a finished job, a study that a kill cut short, and a waiting job.
PRAGMA foreign_keys = OFF;
BEGIN TRANSACTION;
CREATE TABLE documents (
    job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
    role TEXT NOT NULL,
    body BLOB NOT NULL,
    PRIMARY KEY (job, role)
);
INSERT INTO "documents" VALUES('0663203b7ae434a744804eb895a3779c','request',CAST('{"name": "done", "parameters": {"floor": 2}, "players": [{"name": "leader", "variables": ["x"], "preferences": [{"satisfy": "x >= floor"}, {"minimize": "x^2"}]}, {"name": "follower", "variables": ["y"], "preferences": [{"minimize": "(y - leader.x)^2"}]}], "solver": {"method": "staged"}}' AS BLOB));
INSERT INTO "documents" VALUES('0663203b7ae434a744804eb895a3779c','result',CAST('{"status":"solved","message":"Solved: all constraints hold, and no player has a better nearby response.","method":"staged","warnings":[],"players":[{"name":"leader","states":{},"controls":{},"variables":{"x":1.999999980351957},"preferences":[{"name":"preference 1","value":1.9648042970388246E-08,"gain":1.9648042970388246E-08,"multipliers":{"dynamics":{},"constraints":[],"shared":[],"preferences":[]}},{"name":"preference 2","value":3.9999999214078286,"gain":0,"multipliers":{"dynamics":{},"constraints":[],"shared":[],"preferences":[{"name":"preference 1","value":4.000938418232148}]}}]},{"name":"follower","states":{},"controls":{},"variables":{"y":1.999999980351957},"preferences":[{"name":"preference 1","value":0,"gain":0,"multipliers":{"dynamics":{},"constraints":[],"shared":[],"preferences":[]}}]}],"residuals":{"complementarity":1.1511768948116221E-11,"stationarity":1.3738735042362512E-15,"feasibility":0,"sigma":1E-08},"rounds":[{"sigma":1E-08,"iterations":7,"complementarity":1.1511768948116221E-11,"change":0.022630221416436003}],"alternatives":[],"statistics":{"unknowns":6,"iterations":10,"seconds":{"compile":0.1364821,"solve":0.0545283,"certify":0.027434100000000017,"total":0.2184445}}}' AS BLOB));
INSERT INTO "documents" VALUES('0663203b8191feb7d61dcaf86783f3cb','request',CAST('{"game": {"name": "half a study", "parameters": {"floor": 1}, "players": [{"name": "leader", "variables": ["x"], "preferences": [{"satisfy": "x >= floor"}, {"minimize": "x^2"}]}, {"name": "follower", "variables": ["y"], "preferences": [{"minimize": "(y - leader.x)^2"}]}], "solver": {"method": "staged", "starts": 64}}, "cases": [{"floor": 1}, {"floor": 2}, {"floor": 3}, {"floor": 4}]}' AS BLOB));
INSERT INTO "documents" VALUES('0663203b92b9a0902f856de5503eb07b','request',CAST('{"name": "queued", "parameters": {"floor": 3}, "players": [{"name": "leader", "variables": ["x"], "preferences": [{"satisfy": "x >= floor"}, {"minimize": "x^2"}]}, {"name": "follower", "variables": ["y"], "preferences": [{"minimize": "(y - leader.x)^2"}]}], "solver": {"method": "staged"}}' AS BLOB));
CREATE TABLE events (
    job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
    number INTEGER NOT NULL,
    type TEXT NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (job, number)
);
INSERT INTO "events" VALUES('0663203b7ae434a744804eb895a3779c',2,'state',CAST('{"id":"0663203b7ae434a744804eb895a3779c","state":"running"}' AS BLOB));
INSERT INTO "events" VALUES('0663203b7ae434a744804eb895a3779c',3,'progress',CAST('{"phase":"compile","fraction":0,"iteration":0,"residual":null}' AS BLOB));
INSERT INTO "events" VALUES('0663203b7ae434a744804eb895a3779c',4,'progress',CAST('{"phase":"start","fraction":0.05,"iteration":0,"residual":null}' AS BLOB));
INSERT INTO "events" VALUES('0663203b7ae434a744804eb895a3779c',5,'progress',CAST('{"phase":"stage","fraction":0.1,"iteration":3,"residual":0.06040928610301341}' AS BLOB));
INSERT INTO "events" VALUES('0663203b7ae434a744804eb895a3779c',6,'round',CAST('{"sigma":1E-08,"iterations":7,"complementarity":1.1511768948116221E-11,"change":0.022630221416436003,"players":[{"name":"leader","states":{},"controls":{},"variables":{"x":1.999999980351957},"preferences":[{"name":"preference 1","value":1.9648042970388246E-08,"gain":null,"multipliers":null},{"name":"preference 2","value":3.9999999214078286,"gain":null,"multipliers":null}]},{"name":"follower","states":{},"controls":{},"variables":{"y":1.999999980351957},"preferences":[{"name":"preference 1","value":0,"gain":null,"multipliers":null}]}]}' AS BLOB));
INSERT INTO "events" VALUES('0663203b7ae434a744804eb895a3779c',7,'progress',CAST('{"phase":"certify","fraction":0.5,"iteration":10,"residual":1.3744851505086812E-10}' AS BLOB));
INSERT INTO "events" VALUES('0663203b8191feb7d61dcaf86783f3cb',2,'state',CAST('{"id":"0663203b8191feb7d61dcaf86783f3cb","state":"running"}' AS BLOB));
INSERT INTO "events" VALUES('0663203b8191feb7d61dcaf86783f3cb',3,'instance',CAST('{"index":0,"values":{"floor":1},"status":"solved","message":null,"equilibria":1,"preferences":[{"player":"leader","preference":"preference 1","value":9.824021485194123E-09},{"player":"leader","preference":"preference 2","value":0.9999999803519571},{"player":"follower","preference":"preference 1","value":0}],"baselines":[]}' AS BLOB));
INSERT INTO "events" VALUES('0663203b8191feb7d61dcaf86783f3cb',4,'progress',CAST('{"phase":"instances","fraction":0.25}' AS BLOB));
CREATE TABLE jobs (
    id TEXT PRIMARY KEY,
    owner TEXT NOT NULL,
    idempotency_key TEXT,
    state TEXT NOT NULL,
    finished_at INTEGER,
    record BLOB NOT NULL
) WITHOUT ROWID;
INSERT INTO "jobs" VALUES('0663203b7ae434a744804eb895a3779c','lab','79a7e16888493f8ccc8e9b0dd5e4767ddf01072f1f991cd25cca7df34b6e0c85','done',1797839948636,CAST('{"id":"0663203b7ae434a744804eb895a3779c","kind":"solve","name":"done","owner":"lab","state":"done","status":"solved","submittedAt":"2026-12-21T07:59:08.2767882+00:00","startedAt":"2026-12-21T07:59:08.367646+00:00","finishedAt":"2026-12-21T07:59:08.636439+00:00","progress":{"phase":"certify","fraction":1},"idempotency":{"key":"79a7e16888493f8ccc8e9b0dd5e4767ddf01072f1f991cd25cca7df34b6e0c85","fingerprint":"Solve:3d86e3bf238220c5c0abfafe8f2ff4ba877820b98b399b5b1e17d61231af3055"},"instances":1,"begun":1,"open":{"0":0},"holder":"6b3ab2f44022602f","cancelRequested":false,"lastEvent":7}' AS BLOB));
INSERT INTO "jobs" VALUES('0663203b8191feb7d61dcaf86783f3cb','lab',NULL,'running',NULL,CAST('{"id":"0663203b8191feb7d61dcaf86783f3cb","kind":"study","name":"half a study","owner":"lab","state":"running","submittedAt":"2026-12-21T07:59:08.7144942+00:00","startedAt":"2026-12-21T07:59:08.7174138+00:00","progress":{"phase":"instances","fraction":0.25},"instances":4,"begun":1,"open":{},"holder":"20bdc6296f4d6d3d","cancelRequested":false,"lastEvent":4}' AS BLOB));
INSERT INTO "jobs" VALUES('0663203b92b9a0902f856de5503eb07b','lab',NULL,'queued',NULL,CAST('{"id":"0663203b92b9a0902f856de5503eb07b","kind":"solve","name":"queued","owner":"lab","state":"queued","submittedAt":"2026-12-21T07:59:09.8387527+00:00","progress":{"phase":"queued","fraction":0},"instances":1,"begun":0,"open":{},"cancelRequested":false,"lastEvent":1}' AS BLOB));
CREATE TABLE probe (id INTEGER PRIMARY KEY, body BLOB NOT NULL);
CREATE INDEX jobs_by_owner ON jobs (owner, id);
CREATE INDEX jobs_by_state ON jobs (state, owner, id);
CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_key ON jobs (idempotency_key) WHERE idempotency_key IS NOT NULL;
COMMIT;
PRAGMA user_version = 1;
