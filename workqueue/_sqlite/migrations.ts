// What the SQLite backend stores. Released files must keep opening, so a change is a new migration.
// Users' text and values are stored as JSON, which carries NUL and lone surrogates everywhere.

const VERSION_1 = `
  CREATE TABLE jobs (
    row INTEGER PRIMARY KEY,
    queue TEXT NOT NULL,
    state INTEGER NOT NULL,      -- 0 delayed, 1 waiting, 2 running, 3 done, 4 failed, 5 cancelled, 6 gone
    rank INTEGER NOT NULL,       -- minus the priority while waiting; else when it is due, stalls, ended or went
    turn INTEGER NOT NULL,       -- the order among equal ranks
    token TEXT NOT NULL,         -- tells apart the jobs that have had this row; a generated id is row-token
    chosen_id TEXT,
    priority INTEGER NOT NULL,
    attempt INTEGER NOT NULL DEFAULT 0,
    stalls INTEGER NOT NULL DEFAULT 0,
    lease TEXT,                  -- names the run that may finish the job
    schedule TEXT,               -- the key of the schedule whose next job this is
    name TEXT NOT NULL,
    options TEXT NOT NULL,
    progress TEXT,
    outcome TEXT,                -- of the last attempt
    payload TEXT
  );
  CREATE INDEX jobs_by_state ON jobs (queue, state, rank, turn);
  CREATE UNIQUE INDEX jobs_by_chosen_id ON jobs (queue, chosen_id) WHERE chosen_id IS NOT NULL;
  CREATE TABLE job_queues (
    queue TEXT PRIMARY KEY,
    done INTEGER NOT NULL DEFAULT 0,    -- how many jobs are kept, which would be slow to count
    undone INTEGER NOT NULL DEFAULT 0,  -- the same for failed and cancelled ones
    rate_count INTEGER,
    rate_interval INTEGER,
    starts INTEGER NOT NULL DEFAULT 0   -- its rows in job_starts
  ) WITHOUT ROWID;
  CREATE TABLE job_starts (queue TEXT NOT NULL, time INTEGER NOT NULL);
  CREATE INDEX job_starts_by_time ON job_starts (queue, time);
  CREATE TABLE job_schedules (
    queue TEXT NOT NULL,
    key TEXT NOT NULL,
    timing TEXT NOT NULL,
    next INTEGER NOT NULL,
    row INTEGER NOT NULL,        -- of its job that has not started
    PRIMARY KEY (queue, key)
  ) WITHOUT ROWID;
`;

// A process of version 1 may still have the file open. Renaming a column and replacing a table
// make its writes fail. They would otherwise run a job without its payload, or leave the totals wrong.
const VERSION_2 = `
  ALTER TABLE jobs RENAME COLUMN payload TO short_payload;  -- a long one is in job_payloads
  ALTER TABLE jobs ADD COLUMN added_at INTEGER;
  ALTER TABLE jobs ADD COLUMN run_at INTEGER;
  ALTER TABLE jobs ADD COLUMN started_at INTEGER;
  ALTER TABLE jobs ADD COLUMN dedupe TEXT;                  -- until the job starts
  ALTER TABLE jobs ADD COLUMN parent_row INTEGER;
  ALTER TABLE jobs ADD COLUMN parent_id TEXT;
  ALTER TABLE jobs ADD COLUMN has_parts INTEGER;            -- 1 if the next three tables may name it
  CREATE UNIQUE INDEX jobs_by_dedupe ON jobs (queue, dedupe) WHERE dedupe IS NOT NULL;

  CREATE TABLE job_payloads (row INTEGER PRIMARY KEY, payload TEXT NOT NULL);
  CREATE TABLE job_steps (turn INTEGER PRIMARY KEY, row INTEGER NOT NULL, record TEXT NOT NULL);
  CREATE INDEX job_steps_by_row ON job_steps (row);
  CREATE TABLE job_children (
    row INTEGER NOT NULL,        -- of the parent
    child_id TEXT NOT NULL,
    child_token TEXT NOT NULL,
    outcome TEXT,                -- once the child has finished
    PRIMARY KEY (row, child_id)
  );
  CREATE INDEX job_children_unfinished ON job_children (row) WHERE outcome IS NULL;

  INSERT INTO job_payloads SELECT row, short_payload FROM jobs WHERE length(short_payload) > 1000;
  UPDATE jobs SET short_payload = NULL, has_parts = 1 WHERE row IN (SELECT row FROM job_payloads);
  UPDATE jobs SET rank = 8640000000000000 WHERE state = 0 AND rank > 8640000000000000;

  CREATE TABLE job_queue_info (
    queue TEXT PRIMARY KEY,
    delayed INTEGER NOT NULL DEFAULT 0,  -- the rows in each state, which would be slow to count
    waiting INTEGER NOT NULL DEFAULT 0,
    running INTEGER NOT NULL DEFAULT 0,
    done INTEGER NOT NULL DEFAULT 0,
    failed INTEGER NOT NULL DEFAULT 0,
    cancelled INTEGER NOT NULL DEFAULT 0,
    paused INTEGER NOT NULL DEFAULT 0,
    rate_count INTEGER,
    rate_interval INTEGER,
    starts INTEGER NOT NULL DEFAULT 0    -- its rows in job_starts
  ) WITHOUT ROWID;
  INSERT INTO job_queue_info (queue, delayed, waiting, running, done, failed, cancelled)
    SELECT queue, sum(state = 0), sum(state = 1), sum(state = 2), sum(state = 3), sum(state = 4),
      sum(state = 5)
    FROM jobs GROUP BY queue;
  INSERT INTO job_queue_info (queue, rate_count, rate_interval, starts)
    SELECT queue, rate_count, rate_interval, starts FROM job_queues WHERE true
    ON CONFLICT (queue) DO UPDATE SET rate_count = excluded.rate_count,
      rate_interval = excluded.rate_interval, starts = excluded.starts;
  DROP TABLE job_queues;
`;

/** The SQL that makes version 1, then that which makes version 2 of it. */
export const MIGRATIONS: readonly string[] = [VERSION_1, VERSION_2];
