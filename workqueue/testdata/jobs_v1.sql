-- A file with version 1 of the schema. It must never change, and must always open.
PRAGMA application_id = 1213616971;
CREATE TABLE haversack_versions (component TEXT PRIMARY KEY, version INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO haversack_versions VALUES ('jobs', 1);
CREATE TABLE jobs (
  row INTEGER PRIMARY KEY,
  queue TEXT NOT NULL,
  state INTEGER NOT NULL,
  rank INTEGER NOT NULL,
  turn INTEGER NOT NULL,
  token TEXT NOT NULL,
  chosen_id TEXT,
  priority INTEGER NOT NULL,
  attempt INTEGER NOT NULL DEFAULT 0,
  stalls INTEGER NOT NULL DEFAULT 0,
  lease TEXT,
  schedule TEXT,
  name TEXT NOT NULL,
  options TEXT NOT NULL,
  progress TEXT,
  outcome TEXT,
  payload TEXT
);
CREATE INDEX jobs_by_state ON jobs (queue, state, rank, turn);
CREATE UNIQUE INDEX jobs_by_chosen_id ON jobs (queue, chosen_id) WHERE chosen_id IS NOT NULL;
CREATE TABLE job_queues (
  queue TEXT PRIMARY KEY,
  done INTEGER NOT NULL DEFAULT 0,
  undone INTEGER NOT NULL DEFAULT 0,
  rate_count INTEGER,
  rate_interval INTEGER,
  starts INTEGER NOT NULL DEFAULT 0
) WITHOUT ROWID;
CREATE TABLE job_starts (queue TEXT NOT NULL, time INTEGER NOT NULL);
CREATE INDEX job_starts_by_time ON job_starts (queue, time);
CREATE TABLE job_schedules (
  queue TEXT NOT NULL,
  key TEXT NOT NULL,
  timing TEXT NOT NULL,
  next INTEGER NOT NULL,
  row INTEGER NOT NULL,
  PRIMARY KEY (queue, key)
) WITHOUT ROWID;
INSERT INTO jobs VALUES
  (1, '"default"', 1, -9, 1700000000000000, 'abc0', NULL, 9, 0, 0, NULL, NULL, '"echo"', '{"attempts":null,"retryDelay":5,"timeout":600000,"backoff":{"factor":2,"jitter":0}}', NULL, NULL, '{"to":"Ada"}'),
  (2, '"default"', 0, 1700013600000, 0, 'abc1', NULL, 5, 0, 0, NULL, '"nightly"', '"echo"', '{"attempts":1,"retryDelay":0}', NULL, NULL, '"tick"'),
  (3, '"default"', 2, 1700000030000, 1700000000000000, 'abc2', NULL, 5, 1, 0, 'def0', NULL, '"echo"', '{"attempts":1,"retryDelay":0}', '50', NULL, '"orphan"'),
  (4, '"default"', 3, 1700000000000, 1700000000000000, 'abc3', '"done"', 5, 1, 0, NULL, NULL, '"echo"', '{"attempts":1,"retryDelay":0}', NULL, '{"ok":true,"result":[1]}', NULL),
  (5, '"default"', 4, 1700000000000, 1700000000000000, 'abc4', '"failed"', 5, 1, 0, NULL, NULL, '"echo"', '{"attempts":1,"retryDelay":0}', NULL, '{"ok":false,"error":{"name":"Error","message":"no","code":"E_NO"},"final":false}', '"again"');
INSERT INTO job_queues VALUES ('"default"', 1, 1, 100, 1000, 1);
INSERT INTO job_starts VALUES ('"default"', 1700000000000);
INSERT INTO job_schedules VALUES ('"default"', '"nightly"', '{"cron":"0 3 * * *","timeZone":"Europe/Oslo"}', 1700013600000, 2);
