SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.allocations (
    job_id text NOT NULL,
    "position" integer NOT NULL,
    node text NOT NULL,
    hub text NOT NULL
);
CREATE TABLE public.api_keys (
    id text NOT NULL,
    name text NOT NULL,
    owner text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone,
    digest text NOT NULL
);
CREATE TABLE public.events (
    job_id text NOT NULL,
    number integer NOT NULL,
    kind text NOT NULL,
    data json NOT NULL
);
CREATE TABLE public.explanations (
    job_id text NOT NULL,
    document bytea NOT NULL
);
CREATE TABLE public.hubs (
    job_id text NOT NULL,
    "position" integer NOT NULL,
    hub text NOT NULL,
    load double precision,
    capacity double precision
);
CREATE TABLE public.instances (
    id text NOT NULL,
    name text,
    created_at timestamp with time zone NOT NULL,
    inline boolean NOT NULL,
    node_count integer NOT NULL,
    total_demand double precision NOT NULL,
    distance_scale double precision NOT NULL,
    cost_factors json NOT NULL,
    demand bytea NOT NULL,
    distance bytea,
    owner text DEFAULT ''::text NOT NULL
);
CREATE TABLE public.job_matrices (
    job_id text NOT NULL,
    name text NOT NULL,
    matrix bytea NOT NULL
);
CREATE TABLE public.jobs (
    id text NOT NULL,
    name text,
    instance_id text NOT NULL,
    model json NOT NULL,
    solver json NOT NULL,
    idempotency_key text,
    request_digest text,
    state text NOT NULL,
    error text,
    attempt integer NOT NULL,
    failures integer NOT NULL,
    lease_until timestamp with time zone,
    cancel_requested boolean NOT NULL,
    last_event integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    published_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    owner text DEFAULT ''::text NOT NULL,
    turn bigint DEFAULT '0'::bigint NOT NULL
);
CREATE TABLE public.links (
    job_id text NOT NULL,
    "position" integer NOT NULL,
    origin text NOT NULL,
    destination text NOT NULL,
    leg text NOT NULL,
    flow double precision NOT NULL,
    cost double precision NOT NULL
);
CREATE TABLE public.nodes (
    instance_id text NOT NULL,
    "position" integer NOT NULL,
    id text NOT NULL,
    name text,
    lat double precision,
    lon double precision,
    x double precision,
    y double precision,
    fixed_cost double precision,
    capacity double precision,
    candidate boolean NOT NULL
);
CREATE TABLE public.results (
    job_id text NOT NULL,
    status text NOT NULL,
    stopped_by text,
    reason text,
    objective double precision,
    bound double precision,
    gap double precision,
    breakdown json,
    method text NOT NULL,
    seconds double precision NOT NULL,
    version text NOT NULL,
    warnings json NOT NULL,
    classes json,
    sampling json,
    benders json
);
CREATE TABLE public.routes (
    job_id text NOT NULL,
    name text NOT NULL,
    entries bytea NOT NULL
);
CREATE TABLE public.scenario_routes (
    job_id text NOT NULL,
    first_scenario integer NOT NULL,
    scenario_count integer NOT NULL,
    first_route bigint NOT NULL,
    route_count integer NOT NULL,
    entries bytea NOT NULL
);
CREATE TABLE public.studies (
    id text NOT NULL,
    name text,
    type text NOT NULL,
    owner text DEFAULT ''::text NOT NULL,
    instance_id text NOT NULL,
    idempotency_key text,
    request_digest text,
    state text NOT NULL,
    error text,
    revision integer NOT NULL,
    cancel_requested boolean NOT NULL,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone,
    outline json NOT NULL,
    answer json,
    plans bytea NOT NULL
);
CREATE TABLE public.study_jobs (
    job_id text NOT NULL,
    study_id text NOT NULL,
    step text NOT NULL
);
CREATE TABLE public.tallies (
    measure text NOT NULL,
    outcome text NOT NULL,
    bucket integer NOT NULL,
    jobs bigint NOT NULL,
    seconds double precision NOT NULL
);
INSERT INTO public.alembic_version VALUES ('0006');
INSERT INTO public.allocations VALUES ('0663606a6baa1b5da1b399576fbb43f4', 0, 'A', 'B');
INSERT INTO public.allocations VALUES ('0663606a6baa1b5da1b399576fbb43f4', 1, 'B', 'B');
INSERT INTO public.allocations VALUES ('0663606a6baa1b5da1b399576fbb43f4', 2, 'C', 'C');
INSERT INTO public.allocations VALUES ('0663606a7cb95e15ad38efa508652b5c', 0, 'A', 'B');
INSERT INTO public.allocations VALUES ('0663606a7cb95e15ad38efa508652b5c', 1, 'B', 'B');
INSERT INTO public.allocations VALUES ('0663606a7cb95e15ad38efa508652b5c', 2, 'C', 'B');
INSERT INTO public.allocations VALUES ('0663606a87b523dcfb01b3c6ab19e072', 0, 'A', 'B');
INSERT INTO public.allocations VALUES ('0663606a87b523dcfb01b3c6ab19e072', 1, 'B', 'B');
INSERT INTO public.allocations VALUES ('0663606a87b523dcfb01b3c6ab19e072', 2, 'C', 'C');
INSERT INTO public.allocations VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 0, 'A', 'B');
INSERT INTO public.allocations VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 1, 'B', 'B');
INSERT INTO public.allocations VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 2, 'C', 'B');
INSERT INTO public.allocations VALUES ('0663606a8b1250b8ec365602ad1e7239', 0, 'A', 'B');
INSERT INTO public.allocations VALUES ('0663606a8b1250b8ec365602ad1e7239', 1, 'B', 'B');
INSERT INTO public.allocations VALUES ('0663606a8b1250b8ec365602ad1e7239', 2, 'C', 'B');
INSERT INTO public.allocations VALUES ('0663606a90704db4d2f94af52973bb48', 0, 'K', 'K');
INSERT INTO public.allocations VALUES ('0663606a90704db4d2f94af52973bb48', 1, 'M', 'M');
INSERT INTO public.allocations VALUES ('0663606a90704db4d2f94af52973bb48', 2, 'H', 'K');
INSERT INTO public.allocations VALUES ('0663606a919da43546de0c1151da9b02', 0, 'A', 'B');
INSERT INTO public.allocations VALUES ('0663606a919da43546de0c1151da9b02', 1, 'B', 'B');
INSERT INTO public.allocations VALUES ('0663606a919da43546de0c1151da9b02', 2, 'C', 'B');
INSERT INTO public.allocations VALUES ('0663606a91a42e3cc1214fa715b9eb01', 0, 'A', 'B');
INSERT INTO public.allocations VALUES ('0663606a91a42e3cc1214fa715b9eb01', 1, 'B', 'B');
INSERT INTO public.allocations VALUES ('0663606a91a42e3cc1214fa715b9eb01', 2, 'C', 'C');
INSERT INTO public.allocations VALUES ('0663606a9377101ad8e7ca0b27a36687', 0, 'A', 'B');
INSERT INTO public.allocations VALUES ('0663606a9377101ad8e7ca0b27a36687', 1, 'B', 'B');
INSERT INTO public.allocations VALUES ('0663606a9377101ad8e7ca0b27a36687', 2, 'C', 'B');
INSERT INTO public.allocations VALUES ('0663606a937cc27b64557a09af9bc391', 0, 'A', 'A');
INSERT INTO public.allocations VALUES ('0663606a937cc27b64557a09af9bc391', 1, 'B', 'A');
INSERT INTO public.allocations VALUES ('0663606a937cc27b64557a09af9bc391', 2, 'C', 'A');
INSERT INTO public.allocations VALUES ('0663606a94c75b2b453cc1fb9625df82', 0, 'A', 'A');
INSERT INTO public.allocations VALUES ('0663606a94c75b2b453cc1fb9625df82', 1, 'B', 'A');
INSERT INTO public.allocations VALUES ('0663606a94c75b2b453cc1fb9625df82', 2, 'C', 'A');
INSERT INTO public.allocations VALUES ('0663606a9606feabde45f1b072ba7ba9', 0, 'A', 'B');
INSERT INTO public.allocations VALUES ('0663606a9606feabde45f1b072ba7ba9', 1, 'B', 'B');
INSERT INTO public.allocations VALUES ('0663606a9606feabde45f1b072ba7ba9', 2, 'C', 'B');
INSERT INTO public.allocations VALUES ('0663606a96ae9915050e30485210eadd', 0, 'A', 'A');
INSERT INTO public.allocations VALUES ('0663606a96ae9915050e30485210eadd', 1, 'B', 'A');
INSERT INTO public.allocations VALUES ('0663606a96ae9915050e30485210eadd', 2, 'C', 'A');
INSERT INTO public.allocations VALUES ('0663606a96b7f4aa56659682e23ca0c5', 0, 'A', 'B');
INSERT INTO public.allocations VALUES ('0663606a96b7f4aa56659682e23ca0c5', 1, 'B', 'B');
INSERT INTO public.allocations VALUES ('0663606a96b7f4aa56659682e23ca0c5', 2, 'C', 'C');
INSERT INTO public.api_keys VALUES ('ef64b51330a9', 'revoked', 'ef64b51330a9', '2026-12-24 12:33:28.0333+00', '2026-12-24 12:33:29.809124+00', 'f25ac9d878e0b8502f43580fe8cb437597ee1e96870320c6d05cfeaf493e3a0b');
INSERT INTO public.api_keys VALUES ('ac5bcf9bf8f0', 'planning', 'ac5bcf9bf8f0', '2026-12-24 12:33:31.487345+00', NULL, '9eed754ecbf469e5c06d4f63643a0411ce173e414c71d0d6854a52dbea120a5b');
INSERT INTO public.events VALUES ('0663606a6baa1b5da1b399576fbb43f4', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a6baa1b5da1b399576fbb43f4', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a6baa1b5da1b399576fbb43f4', 3, 'progress', '{"objective": 234.75, "bound": 0.0, "gap": 1.0, "benders": null, "seconds": 0.000498072999107535, "replications": null}');
INSERT INTO public.events VALUES ('0663606a6baa1b5da1b399576fbb43f4', 4, 'progress', '{"objective": 137.5, "bound": 137.49999999997806, "gap": 1.595749794928865e-13, "benders": null, "seconds": 0.0026211669992335374, "replications": null}');
INSERT INTO public.events VALUES ('0663606a6baa1b5da1b399576fbb43f4', 5, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a73b122a01987c41fb666127f', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a73b122a01987c41fb666127f', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a73b122a01987c41fb666127f', 3, 'progress', '{"objective": 229.99999999999997, "bound": 0.0, "gap": 1.0, "benders": null, "seconds": 0.0007766540002194233, "replications": null}');
INSERT INTO public.events VALUES ('0663606a73b122a01987c41fb666127f', 4, 'progress', '{"objective": 141.0, "bound": 140.999999999985, "gap": 1.0643023105853416e-13, "benders": null, "seconds": 0.04463089899945771, "replications": null}');
INSERT INTO public.events VALUES ('0663606a73b122a01987c41fb666127f', 5, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a7905e777105296ec070933ba', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a7905e777105296ec070933ba', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a7905e777105296ec070933ba', 3, 'progress', '{"objective": 54.75, "bound": 54.75, "gap": 0.0, "benders": null, "seconds": 0.0018107490013790084, "replications": null}');
INSERT INTO public.events VALUES ('0663606a7905e777105296ec070933ba', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a7a783b0dbfa1859f1a129788', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a7a783b0dbfa1859f1a129788', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a7a783b0dbfa1859f1a129788', 3, 'progress', '{"objective": null, "bound": null, "gap": null, "benders": null, "seconds": 0.0, "replications": null}');
INSERT INTO public.events VALUES ('0663606a7a783b0dbfa1859f1a129788', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a7cb95e15ad38efa508652b5c', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a7cb95e15ad38efa508652b5c', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a7cb95e15ad38efa508652b5c', 3, 'progress', '{"objective": 143.0, "bound": 0.0, "gap": 1.0, "benders": {"variant": "per_pair", "iterations": 0, "cuts": 0, "eliminated_hubs": 0}, "seconds": 0.00041943600081140175, "replications": null}');
INSERT INTO public.events VALUES ('0663606a7cb95e15ad38efa508652b5c', 4, 'progress', '{"objective": 43.0, "bound": 42.9999999864132, "gap": 3.159720753776424e-10, "benders": {"variant": "per_pair", "iterations": 1, "cuts": 0, "eliminated_hubs": 0}, "seconds": 0.011958434000916895, "replications": null}');
INSERT INTO public.events VALUES ('0663606a7cb95e15ad38efa508652b5c', 5, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a8234a91f66474563a5d7631a', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a8234a91f66474563a5d7631a', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a8234a91f66474563a5d7631a', 3, 'progress', '{"objective": 129.5, "bound": 129.49999999999784, "gap": 1.66799221367622e-14, "benders": null, "seconds": 0.006293780999840237, "replications": null}');
INSERT INTO public.events VALUES ('0663606a8234a91f66474563a5d7631a', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a846c1ed1197ac689e8bfe83c', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a846c1ed1197ac689e8bfe83c', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a846c1ed1197ac689e8bfe83c', 3, 'progress', '{"objective": 156.66666666666669, "bound": 156.666666666662, "gap": 2.993350248521273e-14, "benders": null, "seconds": 0.05986510399998224, "replications": null}');
INSERT INTO public.events VALUES ('0663606a846c1ed1197ac689e8bfe83c', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a87b523dcfb01b3c6ab19e072', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a87b523dcfb01b3c6ab19e072', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a87b523dcfb01b3c6ab19e072', 3, 'progress', '{"objective": 122.625, "bound": 122.625, "gap": 0.0, "benders": null, "seconds": 0.0055977480005822144, "replications": null}');
INSERT INTO public.events VALUES ('0663606a87b523dcfb01b3c6ab19e072', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 3, 'progress', '{"objective": 122.625, "bound": 122.62499999999862, "gap": 1.1241206176347355e-14, "benders": null, "seconds": 0.005831985999975586, "replications": null}');
INSERT INTO public.events VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 3, 'progress', '{"objective": 44.87694718856588, "bound": 44.876947188556905, "gap": 1.999724873205407e-13, "benders": null, "seconds": 0.002908804999606218, "replications": null}');
INSERT INTO public.events VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a8b1250b8ec365602ad1e7239', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a8b1250b8ec365602ad1e7239', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a8b1250b8ec365602ad1e7239', 3, 'progress', '{"objective": 38.74050101099592, "bound": null, "gap": null, "benders": null, "seconds": 0.008568968998588389, "replications": 1}');
INSERT INTO public.events VALUES ('0663606a8b1250b8ec365602ad1e7239', 4, 'progress', '{"objective": 41.7530156460471, "bound": 21.304888076238303, "gap": 0.48974013621324364, "benders": null, "seconds": 0.02527315599945723, "replications": 2}');
INSERT INTO public.events VALUES ('0663606a8b1250b8ec365602ad1e7239', 5, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a90704db4d2f94af52973bb48', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a90704db4d2f94af52973bb48', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a90704db4d2f94af52973bb48', 3, 'progress', '{"objective": 6148.5, "bound": 6148.499999998484, "gap": 2.4658496671634893e-13, "benders": null, "seconds": 0.003065216998948017, "replications": null}');
INSERT INTO public.events VALUES ('0663606a90704db4d2f94af52973bb48', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a919da43546de0c1151da9b02', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a91a42e3cc1214fa715b9eb01', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a919da43546de0c1151da9b02', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a919da43546de0c1151da9b02', 3, 'progress', '{"objective": 43.0, "bound": 42.9999999999914, "gap": 1.9994342099295843e-13, "benders": null, "seconds": 0.001964126999155269, "replications": null}');
INSERT INTO public.events VALUES ('0663606a919da43546de0c1151da9b02', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a91a42e3cc1214fa715b9eb01', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a91a42e3cc1214fa715b9eb01', 3, 'progress', '{"objective": 137.5, "bound": 137.49999999997806, "gap": 1.595749794928865e-13, "benders": null, "seconds": 0.0027996999997412786, "replications": null}');
INSERT INTO public.events VALUES ('0663606a91a42e3cc1214fa715b9eb01', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a9377101ad8e7ca0b27a36687', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a937cc27b64557a09af9bc391', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a9377101ad8e7ca0b27a36687', 3, 'progress', '{"objective": 43.0, "bound": 42.9999999999914, "gap": 1.9994342099295843e-13, "benders": null, "seconds": 0.0022946240005694563, "replications": null}');
INSERT INTO public.events VALUES ('0663606a9377101ad8e7ca0b27a36687', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a937cc27b64557a09af9bc391', 3, 'progress', '{"objective": 143.0, "bound": 143.0, "gap": 0.0, "benders": null, "seconds": 0.0011430089998611948, "replications": null}');
INSERT INTO public.events VALUES ('0663606a937cc27b64557a09af9bc391', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a94c75b2b453cc1fb9625df82', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a94c75b2b453cc1fb9625df82', 3, 'progress', '{"objective": 141.96038755008874, "bound": 56.63595153704982, "gap": 0.6010439777288815, "benders": null, "seconds": 0.01189099799921678, "replications": 2}');
INSERT INTO public.events VALUES ('0663606a94c75b2b453cc1fb9625df82', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a9606feabde45f1b072ba7ba9', 3, 'progress', '{"objective": 43.0, "bound": 42.9999999999914, "gap": 1.9994342099295843e-13, "benders": null, "seconds": 0.0018604620017868, "replications": null}');
INSERT INTO public.events VALUES ('0663606a9606feabde45f1b072ba7ba9', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a96b7f4aa56659682e23ca0c5', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a9377101ad8e7ca0b27a36687', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a937cc27b64557a09af9bc391', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a94c75b2b453cc1fb9625df82', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a9606feabde45f1b072ba7ba9', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a9606feabde45f1b072ba7ba9', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a96ae9915050e30485210eadd', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a96b7f4aa56659682e23ca0c5', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606a96ae9915050e30485210eadd', 2, 'state', '{"state": "running"}');
INSERT INTO public.events VALUES ('0663606a96ae9915050e30485210eadd', 3, 'progress', '{"objective": 143.0, "bound": 142.9999999999714, "gap": 1.999457320768282e-13, "benders": null, "seconds": 0.0015414350000355626, "replications": null}');
INSERT INTO public.events VALUES ('0663606a96ae9915050e30485210eadd', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606a96b7f4aa56659682e23ca0c5', 3, 'progress', '{"objective": 137.5, "bound": 137.49999999997806, "gap": 1.595749794928865e-13, "benders": null, "seconds": 0.0034158639991801465, "replications": null}');
INSERT INTO public.events VALUES ('0663606a96b7f4aa56659682e23ca0c5', 4, 'state', '{"state": "succeeded"}');
INSERT INTO public.events VALUES ('0663606aba5bffae6af846efa3939a62', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606aba5bffae6af846efa3939a62', 2, 'state', '{"state": "canceled"}');
INSERT INTO public.events VALUES ('0663606abb716dbebe1bc6b4bf9b0ebf', 1, 'state', '{"state": "queued"}');
INSERT INTO public.events VALUES ('0663606abc167bdeb00295b8d4d52bb7', 1, 'state', '{"state": "queued"}');
INSERT INTO public.explanations VALUES ('0663606a8234a91f66474563a5d7631a', '\x7801a590410ac3201045ef326b0909a584ba6b7b8c10823552a6e80ca86917e2ddab8b42eca29bba7cfcf73f4e8217fb1017ad82019980d82129bbf0ed6174c46781c361ec8e0256e314ad20a704ecf18e0412ce5079884589c8955c0a518e378a45ec4eed1bb2f8295f77f2d8f54dba16b75375fc33d57fa56bd33fe9fd376af75cea304445ba1c649ab380a00d298f1c40d2666d7e03566d688a');
INSERT INTO public.explanations VALUES ('0663606a846c1ed1197ac689e8bfe83c', '\x78016d8ec10ac3200c40ff25679195ad65781bfb8c518ab332323401b5dd41fcf7e961ccc1727c798f24c38b434c8bd1d182ca40ec91b45bf8feb426e15ee1703ccb61ea47c06abda615d42d03077c2081820b341e53ed137223d74ab4e78d12a8491e8ae8ecb6fbb55bffb1c76acf55c0983499fa447fe87ffa754f722c7311108d251d902328da9c2b6fefa34be9');
INSERT INTO public.explanations VALUES ('0663606a87b523dcfb01b3c6ab19e072', '\x7801ad8fc10ec2200c86dfa567b2ccb9c5849bdb63986529482206610ea631847717c62e9a1d3c786a68bf9f7ef5f034937503472b80ea592902960b8d933416e8c983c65b9cc07d96c2018171320c9954d2bd809645d51030ec2ab8938f88edaa7d71882d54ca7074d268a01e8e31dfc66cbbd62ed60e0281cbcc0665f09c37c5d70aa41ed0ba883f711c912fcb925c203e85963c818ced37b03e81d93cdff4a59d1c3fb4abe592bf683745f98b76bd81f5a10f6f9fc67bf7');
INSERT INTO public.explanations VALUES ('0663606a88d16675b212dfd5bfe9e8f3', '\x7801958e4b0ac2301040ef32eb106a3f0859ea31a494490c188999daa48a94dedda44141e9429733f3e6f126b8d3e043a7d06b106eb4968157dae160c883384ce0f0122f701d8d0ec0a01f48a234d684078882970d039267ad82b9456c53567c1b57682d290c86dc4b7a1a6567098f591aa7e8dc455fda81a8797c52d8a35abca9636613646cffc6aa15ac4d608eccf95f8529e7a3b05ca2ff2d6c78f14b61bd82b5733b3f01743b7527');
INSERT INTO public.explanations VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', '\x7801ad8ecd0ac2301084df65cfa1244dbaf9b9a98f2122db5830121b69ab22a5ef6e5ac59317c1c332ececb0f38d704f5d3fec3df50db8f61a2383de372d7521f5e0b623b474fe5c2e5daaa90e310c0f70bca818a4fad4f821dc72a4ca06b74208b4160dd74a31a01893a721a416dc082b70b00696e7a59b452706c76bbd8f890eafc6bcbd03b3074e98c21a445d196935a2c97f3d5dc82f1433f2b49bd80fa0d216a552da94a8b5aa042fffc5290b2d8d409425e75259fcc2b99b9e5b0e6d82');
INSERT INTO public.hubs VALUES ('0663606a6baa1b5da1b399576fbb43f4', 0, 'B', 9, NULL);
INSERT INTO public.hubs VALUES ('0663606a6baa1b5da1b399576fbb43f4', 1, 'C', 7, NULL);
INSERT INTO public.hubs VALUES ('0663606a73b122a01987c41fb666127f', 0, 'B', 9, 9);
INSERT INTO public.hubs VALUES ('0663606a73b122a01987c41fb666127f', 1, 'C', 11.000000000000002, 12);
INSERT INTO public.hubs VALUES ('0663606a7905e777105296ec070933ba', 0, 'B', 10.5, NULL);
INSERT INTO public.hubs VALUES ('0663606a7cb95e15ad38efa508652b5c', 0, 'B', 16, NULL);
INSERT INTO public.hubs VALUES ('0663606a8234a91f66474563a5d7631a', 0, 'B', 12, NULL);
INSERT INTO public.hubs VALUES ('0663606a8234a91f66474563a5d7631a', 1, 'C', 7, NULL);
INSERT INTO public.hubs VALUES ('0663606a846c1ed1197ac689e8bfe83c', 0, 'B', 12, NULL);
INSERT INTO public.hubs VALUES ('0663606a846c1ed1197ac689e8bfe83c', 1, 'C', 11, NULL);
INSERT INTO public.hubs VALUES ('0663606a87b523dcfb01b3c6ab19e072', 0, 'B', 5, NULL);
INSERT INTO public.hubs VALUES ('0663606a87b523dcfb01b3c6ab19e072', 1, 'C', 4, NULL);
INSERT INTO public.hubs VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 0, 'B', 5, NULL);
INSERT INTO public.hubs VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 1, 'C', 4, NULL);
INSERT INTO public.hubs VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 0, 'B', 18.98667583976684, NULL);
INSERT INTO public.hubs VALUES ('0663606a8b1250b8ec365602ad1e7239', 0, 'B', 16, NULL);
INSERT INTO public.hubs VALUES ('0663606a90704db4d2f94af52973bb48', 0, 'K', 7, 40);
INSERT INTO public.hubs VALUES ('0663606a90704db4d2f94af52973bb48', 1, 'M', 2, NULL);
INSERT INTO public.hubs VALUES ('0663606a919da43546de0c1151da9b02', 0, 'B', 16, NULL);
INSERT INTO public.hubs VALUES ('0663606a91a42e3cc1214fa715b9eb01', 0, 'B', 9, NULL);
INSERT INTO public.hubs VALUES ('0663606a91a42e3cc1214fa715b9eb01', 1, 'C', 7, NULL);
INSERT INTO public.hubs VALUES ('0663606a9377101ad8e7ca0b27a36687', 0, 'B', 16, NULL);
INSERT INTO public.hubs VALUES ('0663606a937cc27b64557a09af9bc391', 0, 'A', 16, NULL);
INSERT INTO public.hubs VALUES ('0663606a94c75b2b453cc1fb9625df82', 0, 'A', 16, NULL);
INSERT INTO public.hubs VALUES ('0663606a9606feabde45f1b072ba7ba9', 0, 'B', 16, NULL);
INSERT INTO public.hubs VALUES ('0663606a96ae9915050e30485210eadd', 0, 'A', 16, NULL);
INSERT INTO public.hubs VALUES ('0663606a96b7f4aa56659682e23ca0c5', 0, 'B', 9, NULL);
INSERT INTO public.hubs VALUES ('0663606a96b7f4aa56659682e23ca0c5', 1, 'C', 7, NULL);
INSERT INTO public.instances VALUES ('0663606a6b62fb083ecad49a134afd28', 'Drei Städte', '2026-12-24 12:33:33.696822+00', false, 3, 9, 1.1, '{"collection": 1.0, "transfer": 0.5, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0614f0c11eca7580d0703e5418c6e7c0900700c1a420b5', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e066470a1d101cc7d5005a17f40f930351b3a20e213a0f209503e501e004fab243f', 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a6b9676b4eb2442ad9b4658b8', NULL, '2026-12-24 12:33:33.709979+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a73a3f6c79ed4de81f07859e6', NULL, '2026-12-24 12:33:34.237732+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a78f2ac8accdc3ca36f874618', NULL, '2026-12-24 12:33:34.585562+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a7a6d48db24f457ce014a2a28', NULL, '2026-12-24 12:33:34.682479+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a7cad3c1da91890ad0613312b', NULL, '2026-12-24 12:33:34.829944+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a822a62f9346c1f601009b2c2', NULL, '2026-12-24 12:33:35.189641+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a84601a8df6674f06abad6d7f', NULL, '2026-12-24 12:33:35.334473+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a87aa1c37a2357365aba73be6', NULL, '2026-12-24 12:33:35.55002+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a88c4a902e8e41da35235c1e8', NULL, '2026-12-24 12:33:35.62236+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a89e4aa4df8d0d47517c4b5c1', NULL, '2026-12-24 12:33:35.696083+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a8b0419de3e81b09a239940a9', NULL, '2026-12-24 12:33:35.769668+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a9189f57f2f5f86970aa7264b', NULL, '2026-12-24 12:33:36.19714+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a9368fe298f078eb8248e1055', NULL, '2026-12-24 12:33:36.319771+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a94bb63ecb4fb54a6b3b72291', NULL, '2026-12-24 12:33:36.406396+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606a95faa93435bc4db997914a2e', NULL, '2026-12-24 12:33:36.48813+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606aba25b7d92dc731e7a4caf9bb', NULL, '2026-12-24 12:33:38.858517+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606abb599bd747879a8162bc1ace', NULL, '2026-12-24 12:33:38.937297+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.instances VALUES ('0663606abbd2ba77fc38e6de6e1500c7', NULL, '2026-12-24 12:33:38.968292+00', true, 3, 16, 1, '{"collection": 1.0, "transfer": 0.75, "distribution": 1.0}', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0654e000e10a40690e280d114522a1e22270790041101cdd', NULL, 'ac5bcf9bf8f0');
INSERT INTO public.job_matrices VALUES ('0663606a846c1ed1197ac689e8bfe83c', 'uncertainty.demand.deviation', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0614f0c11eca7580d0703e5418c6e7c0900700c1a420b5');
INSERT INTO public.job_matrices VALUES ('0663606a87b523dcfb01b3c6ab19e072', 'uncertainty.scenarios[1].demand', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0614f0c11eca7580d0703e5418c6e7c0900700c1a420b5');
INSERT INTO public.job_matrices VALUES ('0663606a87b523dcfb01b3c6ab19e072', 'uncertainty.scenarios[1].distance', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0614f0c11eca7580d0703e5418c6e7c0900700c1a420b5');
INSERT INTO public.job_matrices VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 'uncertainty.scenarios[1].demand', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0614f0c11eca7580d0703e5418c6e7c0900700c1a420b5');
INSERT INTO public.job_matrices VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 'uncertainty.scenarios[1].distance', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0614f0c11eca7580d0703e5418c6e7c0900700c1a420b5');
INSERT INTO public.job_matrices VALUES ('0663606abb716dbebe1bc6b4bf9b0ebf', 'uncertainty.scenarios[1].demand', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0614f0c11eca7580d0703e5418c6e7c0900700c1a420b5');
INSERT INTO public.job_matrices VALUES ('0663606abb716dbebe1bc6b4bf9b0ebf', 'uncertainty.scenarios[1].distance', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e0614f0c11eca7580d0703e5418c6e7c0900700c1a420b5');
INSERT INTO public.jobs VALUES ('0663606a6baa1b5da1b399576fbb43f4', 'single', '0663606a6b9676b4eb2442ad9b4658b8', '{"allocation": "single", "objective": "cost", "hubs": {"count": 2, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 5, '2026-12-24 12:33:33.71499+00', '2026-12-24 12:33:33.71499+00', '2026-12-24 12:33:33.731803+00', '2026-12-24 12:33:34.195929+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a7905e777105296ec070933ba', 'profit', '0663606a78f2ac8accdc3ca36f874618', '{"allocation": "multiple", "objective": "profit", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": [{"name": "express", "share": 0.5, "revenue": {"per_unit": 10.0, "per_distance": 0.0}}, {"name": "standard", "share": 0.5, "revenue": {"per_unit": 1.5, "per_distance": 0.0}}], "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:34.590458+00', '2026-12-24 12:33:34.590458+00', '2026-12-24 12:33:34.601806+00', '2026-12-24 12:33:34.667844+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a73b122a01987c41fb666127f', 'throughput', '0663606a73a3f6c79ed4de81f07859e6', '{"allocation": "multiple", "objective": "cost", "hubs": {"count": 2, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "throughput", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 5, '2026-12-24 12:33:34.241078+00', '2026-12-24 12:33:34.241078+00', '2026-12-24 12:33:34.25686+00', '2026-12-24 12:33:34.549216+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a7cb95e15ad38efa508652b5c', 'benders', '0663606a7cad3c1da91890ad0613312b', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "benders", "variant": "per_pair", "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 5, '2026-12-24 12:33:34.833002+00', '2026-12-24 12:33:34.833002+00', '2026-12-24 12:33:34.839485+00', '2026-12-24 12:33:35.175698+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a7a783b0dbfa1859f1a129788', 'infeasible', '0663606a7a6d48db24f457ce014a2a28', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "collected", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:34.68526+00', '2026-12-24 12:33:34.68526+00', '2026-12-24 12:33:34.696667+00', '2026-12-24 12:33:34.790579+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a8234a91f66474563a5d7631a', 'hose', '0663606a822a62f9346c1f601009b2c2', '{"allocation": "multiple", "objective": "cost", "hubs": {"count": 2, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": {"type": "hose", "scale": 1.0, "bounds": {"A": 9.0, "B": 8.0, "C": 7.0}}}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:35.192247+00', '2026-12-24 12:33:35.192247+00', '2026-12-24 12:33:35.201372+00', '2026-12-24 12:33:35.318402+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a846c1ed1197ac689e8bfe83c', 'budget', '0663606a84601a8df6674f06abad6d7f', '{"allocation": "multiple", "objective": "cost", "hubs": {"count": 2, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": {"type": "budget", "demand": {"budget": 2, "budget_share": null, "deviation": null}, "distance": {"budget": 1, "budget_share": null, "deviation": 0.5}}}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:35.33752+00', '2026-12-24 12:33:35.33752+00', '2026-12-24 12:33:35.348533+00', '2026-12-24 12:33:35.526268+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a90704db4d2f94af52973bb48', 'stored instance', '0663606a6b62fb083ecad49a134afd28', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "collected", "cost_factors": {"collection": 1.0, "transfer": 0.5, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:36.125025+00', '2026-12-24 12:33:36.125025+00', '2026-12-24 12:33:36.134726+00', '2026-12-24 12:33:36.158145+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a87b523dcfb01b3c6ab19e072', 'scenarios', '0663606a87aa1c37a2357365aba73be6', '{"allocation": "single", "objective": "cost", "hubs": {"count": 2, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": {"type": "scenarios", "allocation": "variable", "generate": null, "seed": 0, "scenarios": [{"name": "quiet", "probability": 0.25, "demand": 0.5, "distance": null}, {"name": null, "probability": 0.75, "demand": null, "distance": null}]}}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:35.552817+00', '2026-12-24 12:33:35.552817+00', '2026-12-24 12:33:35.563485+00', '2026-12-24 12:33:35.590075+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a91a42e3cc1214fa715b9eb01', 'hub_count 2', '0663606a9189f57f2f5f86970aa7264b', '{"allocation": "single", "objective": "cost", "hubs": {"count": 2, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:36.203835+00', '2026-12-24 12:33:36.203835+00', '2026-12-24 12:33:36.262653+00', '2026-12-24 12:33:36.282234+00', 'ac5bcf9bf8f0', 1);
INSERT INTO public.jobs VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 'scenarios, multiple', '0663606a88c4a902e8e41da35235c1e8', '{"allocation": "multiple", "objective": "cost", "hubs": {"count": 2, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": {"type": "scenarios", "allocation": "variable", "generate": null, "seed": 0, "scenarios": [{"name": "quiet", "probability": 0.25, "demand": 0.5, "distance": null}, {"name": null, "probability": 0.75, "demand": null, "distance": null}]}}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:35.625593+00', '2026-12-24 12:33:35.625593+00', '2026-12-24 12:33:35.637005+00', '2026-12-24 12:33:35.665342+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a8b1250b8ec365602ad1e7239', 'sampled', '0663606a8b0419de3e81b09a239940a9', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": {"demand": {"distribution": "normal", "cv": 0.3, "spread": null, "node_spread": null}, "distance": null, "type": "sampled", "sample_size": 2, "replications": 2, "evaluation_size": 4, "confidence": 0.95, "seed": 0}}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 5, '2026-12-24 12:33:35.773283+00', '2026-12-24 12:33:35.773283+00', '2026-12-24 12:33:35.781271+00', '2026-12-24 12:33:36.103386+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 'generated', '0663606a89e4aa4df8d0d47517c4b5c1', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": {"type": "scenarios", "allocation": "fixed", "generate": {"demand": {"distribution": "normal", "cv": 0.3, "spread": null, "node_spread": null}, "distance": null, "count": 2}, "seed": 0, "scenarios": null}}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:35.699586+00', '2026-12-24 12:33:35.699586+00', '2026-12-24 12:33:35.70951+00', '2026-12-24 12:33:35.733251+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a919da43546de0c1151da9b02', 'hub_count 1', '0663606a9189f57f2f5f86970aa7264b', '{"allocation": "single", "objective": "cost", "hubs": {"count": 1, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:36.202163+00', '2026-12-24 12:33:36.202163+00', '2026-12-24 12:33:36.229816+00', '2026-12-24 12:33:36.255077+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a94c75b2b453cc1fb9625df82', 'today, simulated', '0663606a94bb63ecb4fb54a6b3b72291', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": ["A"]}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": {"demand": {"distribution": "normal", "cv": 0.3, "spread": null, "node_spread": null}, "distance": null, "type": "sampled", "sample_size": 1, "replications": 2, "evaluation_size": 4, "confidence": 0.95, "seed": 0}}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:36.409448+00', '2026-12-24 12:33:36.409448+00', '2026-12-24 12:33:36.42333+00', '2026-12-24 12:33:36.456658+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a9606feabde45f1b072ba7ba9', 'best', '0663606a95faa93435bc4db997914a2e', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:36.491275+00', '2026-12-24 12:33:36.491275+00', '2026-12-24 12:33:36.50194+00', '2026-12-24 12:33:36.519941+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a9377101ad8e7ca0b27a36687', 'plain', '0663606a9368fe298f078eb8248e1055', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:36.323358+00', '2026-12-24 12:33:36.323358+00', '2026-12-24 12:33:36.338387+00', '2026-12-24 12:33:36.358291+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a937cc27b64557a09af9bc391', 'today under plain', '0663606a9368fe298f078eb8248e1055', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": ["A"]}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:36.324814+00', '2026-12-24 12:33:36.324814+00', '2026-12-24 12:33:36.364806+00', '2026-12-24 12:33:36.381968+00', 'ac5bcf9bf8f0', 1);
INSERT INTO public.jobs VALUES ('0663606a96ae9915050e30485210eadd', 'without B', '0663606a95faa93435bc4db997914a2e', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": ["B"], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:36.534196+00', '2026-12-24 12:33:36.534196+00', '2026-12-24 12:33:36.540873+00', '2026-12-24 12:33:36.556137+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606a96b7f4aa56659682e23ca0c5', 'next best', '0663606a95faa93435bc4db997914a2e', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": 2, "max": null, "open": ["B"], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'succeeded', NULL, 1, 0, NULL, false, 4, '2026-12-24 12:33:36.536586+00', '2026-12-24 12:33:36.536586+00', '2026-12-24 12:33:36.562184+00', '2026-12-24 12:33:36.57948+00', 'ac5bcf9bf8f0', 1);
INSERT INTO public.jobs VALUES ('0663606aba5bffae6af846efa3939a62', NULL, '0663606aba25b7d92dc731e7a4caf9bb', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'canceled', NULL, 0, 0, NULL, true, 2, '2026-12-24 12:33:38.872355+00', '2026-12-24 12:33:38.872355+00', NULL, '2026-12-24 12:33:38.898402+00', 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606abb716dbebe1bc6b4bf9b0ebf', NULL, '0663606abb599bd747879a8162bc1ace', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": {"type": "scenarios", "allocation": "variable", "generate": null, "seed": 0, "scenarios": [{"name": "quiet", "probability": 0.25, "demand": 0.5, "distance": null}, {"name": null, "probability": 0.75, "demand": null, "distance": null}]}}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', 'ac5bcf9bf8f0
once', '1643b975761be5d04ea46e2f986f10add3e628994b49fd301a126e4bf747250f', 'queued', NULL, 0, 0, NULL, false, 1, '2026-12-24 12:33:38.943374+00', '2026-12-24 12:33:38.943374+00', NULL, NULL, 'ac5bcf9bf8f0', 0);
INSERT INTO public.jobs VALUES ('0663606abc167bdeb00295b8d4d52bb7', 'best', '0663606abbd2ba77fc38e6de6e1500c7', '{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}', '{"method": "auto", "variant": null, "time_limit": 300.0, "gap": 1e-06, "seed": 0, "threads": 1}', NULL, NULL, 'queued', NULL, 0, 0, NULL, false, 1, '2026-12-24 12:33:38.985805+00', '2026-12-24 12:33:38.985805+00', NULL, NULL, 'ac5bcf9bf8f0', 1);
INSERT INTO public.links VALUES ('0663606a6baa1b5da1b399576fbb43f4', 0, 'A', 'B', 'collection', 6, 6);
INSERT INTO public.links VALUES ('0663606a6baa1b5da1b399576fbb43f4', 1, 'B', 'C', 'transfer', 4, 6);
INSERT INTO public.links VALUES ('0663606a6baa1b5da1b399576fbb43f4', 2, 'C', 'B', 'transfer', 7, 10.5);
INSERT INTO public.links VALUES ('0663606a6baa1b5da1b399576fbb43f4', 3, 'B', 'A', 'distribution', 5, 5);
INSERT INTO public.links VALUES ('0663606a73b122a01987c41fb666127f', 0, 'A', 'B', 'collection', 3.454545454545454, 3.454545454545454);
INSERT INTO public.links VALUES ('0663606a73b122a01987c41fb666127f', 1, 'A', 'C', 'collection', 2.545454545454546, 7.636363636363638);
INSERT INTO public.links VALUES ('0663606a73b122a01987c41fb666127f', 2, 'B', 'C', 'transfer', 1.4545454545454544, 2.1818181818181817);
INSERT INTO public.links VALUES ('0663606a73b122a01987c41fb666127f', 3, 'C', 'B', 'transfer', 2.545454545454545, 3.8181818181818175);
INSERT INTO public.links VALUES ('0663606a73b122a01987c41fb666127f', 4, 'B', 'A', 'distribution', 3.727272727272727, 3.727272727272727);
INSERT INTO public.links VALUES ('0663606a73b122a01987c41fb666127f', 5, 'C', 'A', 'distribution', 1.272727272727273, 3.818181818181819);
INSERT INTO public.links VALUES ('0663606a73b122a01987c41fb666127f', 6, 'C', 'B', 'distribution', 3.1818181818181825, 6.363636363636365);
INSERT INTO public.links VALUES ('0663606a7905e777105296ec070933ba', 0, 'A', 'B', 'collection', 4, 4);
INSERT INTO public.links VALUES ('0663606a7905e777105296ec070933ba', 1, 'C', 'B', 'collection', 3.5, 7);
INSERT INTO public.links VALUES ('0663606a7905e777105296ec070933ba', 2, 'B', 'A', 'distribution', 4, 4);
INSERT INTO public.links VALUES ('0663606a7905e777105296ec070933ba', 3, 'B', 'C', 'distribution', 2, 4);
INSERT INTO public.links VALUES ('0663606a7cb95e15ad38efa508652b5c', 0, 'A', 'B', 'collection', 6, 6);
INSERT INTO public.links VALUES ('0663606a7cb95e15ad38efa508652b5c', 1, 'C', 'B', 'collection', 7, 14);
INSERT INTO public.links VALUES ('0663606a7cb95e15ad38efa508652b5c', 2, 'B', 'A', 'distribution', 5, 5);
INSERT INTO public.links VALUES ('0663606a7cb95e15ad38efa508652b5c', 3, 'B', 'C', 'distribution', 4, 8);
INSERT INTO public.links VALUES ('0663606a8234a91f66474563a5d7631a', 0, 'A', 'B', 'collection', 9, 9);
INSERT INTO public.links VALUES ('0663606a8234a91f66474563a5d7631a', 1, 'B', 'C', 'transfer', 7, 10.5);
INSERT INTO public.links VALUES ('0663606a846c1ed1197ac689e8bfe83c', 0, 'A', 'B', 'collection', 8, 8);
INSERT INTO public.links VALUES ('0663606a846c1ed1197ac689e8bfe83c', 1, 'B', 'C', 'transfer', 6, 9);
INSERT INTO public.links VALUES ('0663606a846c1ed1197ac689e8bfe83c', 2, 'C', 'B', 'transfer', 6.666666666666666, 10);
INSERT INTO public.links VALUES ('0663606a846c1ed1197ac689e8bfe83c', 3, 'B', 'A', 'distribution', 4.666666666666666, 4.666666666666666);
INSERT INTO public.links VALUES ('0663606a846c1ed1197ac689e8bfe83c', 4, 'C', 'A', 'distribution', 3.333333333333334, 15.000000000000004);
INSERT INTO public.links VALUES ('0663606a87b523dcfb01b3c6ab19e072', 0, 'A', 'B', 'collection', 3, 3);
INSERT INTO public.links VALUES ('0663606a87b523dcfb01b3c6ab19e072', 1, 'B', 'C', 'transfer', 2.75, 2.4375);
INSERT INTO public.links VALUES ('0663606a87b523dcfb01b3c6ab19e072', 2, 'C', 'B', 'transfer', 3.875, 3.5625);
INSERT INTO public.links VALUES ('0663606a87b523dcfb01b3c6ab19e072', 3, 'B', 'A', 'distribution', 3.625, 3.625);
INSERT INTO public.links VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 0, 'A', 'B', 'collection', 3, 3);
INSERT INTO public.links VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 1, 'B', 'C', 'transfer', 2.75, 2.4375);
INSERT INTO public.links VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 2, 'C', 'B', 'transfer', 3.875, 3.5625);
INSERT INTO public.links VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 3, 'B', 'A', 'distribution', 3.625, 3.625);
INSERT INTO public.links VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 0, 'A', 'B', 'collection', 5.559976985016109, 5.559976985016109);
INSERT INTO public.links VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 1, 'C', 'B', 'collection', 8.217785884250487, 16.435571768500974);
INSERT INTO public.links VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 2, 'B', 'A', 'distribution', 5.0938652444236405, 5.0938652444236405);
INSERT INTO public.links VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 3, 'B', 'C', 'distribution', 3.8937665953125786, 7.787533190625157);
INSERT INTO public.links VALUES ('0663606a8b1250b8ec365602ad1e7239', 0, 'A', 'B', 'collection', 6, 6);
INSERT INTO public.links VALUES ('0663606a8b1250b8ec365602ad1e7239', 1, 'C', 'B', 'collection', 7, 14);
INSERT INTO public.links VALUES ('0663606a8b1250b8ec365602ad1e7239', 2, 'B', 'A', 'distribution', 5, 5);
INSERT INTO public.links VALUES ('0663606a8b1250b8ec365602ad1e7239', 3, 'B', 'C', 'distribution', 4, 8);
INSERT INTO public.links VALUES ('0663606a90704db4d2f94af52973bb48', 0, 'H', 'K', 'collection', 4, 1870.0000000000002);
INSERT INTO public.links VALUES ('0663606a90704db4d2f94af52973bb48', 1, 'K', 'M', 'transfer', 2, 627);
INSERT INTO public.links VALUES ('0663606a90704db4d2f94af52973bb48', 2, 'M', 'K', 'transfer', 2, 632.5);
INSERT INTO public.links VALUES ('0663606a90704db4d2f94af52973bb48', 3, 'K', 'H', 'distribution', 3, 1419.0000000000002);
INSERT INTO public.links VALUES ('0663606a919da43546de0c1151da9b02', 0, 'A', 'B', 'collection', 6, 6);
INSERT INTO public.links VALUES ('0663606a919da43546de0c1151da9b02', 1, 'C', 'B', 'collection', 7, 14);
INSERT INTO public.links VALUES ('0663606a919da43546de0c1151da9b02', 2, 'B', 'A', 'distribution', 5, 5);
INSERT INTO public.links VALUES ('0663606a919da43546de0c1151da9b02', 3, 'B', 'C', 'distribution', 4, 8);
INSERT INTO public.links VALUES ('0663606a91a42e3cc1214fa715b9eb01', 0, 'A', 'B', 'collection', 6, 6);
INSERT INTO public.links VALUES ('0663606a91a42e3cc1214fa715b9eb01', 1, 'B', 'C', 'transfer', 4, 6);
INSERT INTO public.links VALUES ('0663606a91a42e3cc1214fa715b9eb01', 2, 'C', 'B', 'transfer', 7, 10.5);
INSERT INTO public.links VALUES ('0663606a91a42e3cc1214fa715b9eb01', 3, 'B', 'A', 'distribution', 5, 5);
INSERT INTO public.links VALUES ('0663606a9377101ad8e7ca0b27a36687', 0, 'A', 'B', 'collection', 6, 6);
INSERT INTO public.links VALUES ('0663606a9377101ad8e7ca0b27a36687', 1, 'C', 'B', 'collection', 7, 14);
INSERT INTO public.links VALUES ('0663606a9377101ad8e7ca0b27a36687', 2, 'B', 'A', 'distribution', 5, 5);
INSERT INTO public.links VALUES ('0663606a9377101ad8e7ca0b27a36687', 3, 'B', 'C', 'distribution', 4, 8);
INSERT INTO public.links VALUES ('0663606a937cc27b64557a09af9bc391', 0, 'B', 'A', 'collection', 3, 3);
INSERT INTO public.links VALUES ('0663606a937cc27b64557a09af9bc391', 1, 'C', 'A', 'collection', 7, 21);
INSERT INTO public.links VALUES ('0663606a937cc27b64557a09af9bc391', 2, 'A', 'B', 'distribution', 7, 7);
INSERT INTO public.links VALUES ('0663606a937cc27b64557a09af9bc391', 3, 'A', 'C', 'distribution', 4, 12);
INSERT INTO public.links VALUES ('0663606a94c75b2b453cc1fb9625df82', 0, 'B', 'A', 'collection', 3, 3);
INSERT INTO public.links VALUES ('0663606a94c75b2b453cc1fb9625df82', 1, 'C', 'A', 'collection', 7, 21);
INSERT INTO public.links VALUES ('0663606a94c75b2b453cc1fb9625df82', 2, 'A', 'B', 'distribution', 7, 7);
INSERT INTO public.links VALUES ('0663606a94c75b2b453cc1fb9625df82', 3, 'A', 'C', 'distribution', 4, 12);
INSERT INTO public.links VALUES ('0663606a9606feabde45f1b072ba7ba9', 0, 'A', 'B', 'collection', 6, 6);
INSERT INTO public.links VALUES ('0663606a9606feabde45f1b072ba7ba9', 1, 'C', 'B', 'collection', 7, 14);
INSERT INTO public.links VALUES ('0663606a9606feabde45f1b072ba7ba9', 2, 'B', 'A', 'distribution', 5, 5);
INSERT INTO public.links VALUES ('0663606a9606feabde45f1b072ba7ba9', 3, 'B', 'C', 'distribution', 4, 8);
INSERT INTO public.links VALUES ('0663606a96ae9915050e30485210eadd', 0, 'B', 'A', 'collection', 3, 3);
INSERT INTO public.links VALUES ('0663606a96ae9915050e30485210eadd', 1, 'C', 'A', 'collection', 7, 21);
INSERT INTO public.links VALUES ('0663606a96ae9915050e30485210eadd', 2, 'A', 'B', 'distribution', 7, 7);
INSERT INTO public.links VALUES ('0663606a96ae9915050e30485210eadd', 3, 'A', 'C', 'distribution', 4, 12);
INSERT INTO public.links VALUES ('0663606a96b7f4aa56659682e23ca0c5', 0, 'A', 'B', 'collection', 6, 6);
INSERT INTO public.links VALUES ('0663606a96b7f4aa56659682e23ca0c5', 1, 'B', 'C', 'transfer', 4, 6);
INSERT INTO public.links VALUES ('0663606a96b7f4aa56659682e23ca0c5', 2, 'C', 'B', 'transfer', 7, 10.5);
INSERT INTO public.links VALUES ('0663606a96b7f4aa56659682e23ca0c5', 3, 'B', 'A', 'distribution', 5, 5);
INSERT INTO public.nodes VALUES ('0663606a6b62fb083ecad49a134afd28', 0, 'K', 'Köln', 50.9, 7, NULL, NULL, 900, 40, true);
INSERT INTO public.nodes VALUES ('0663606a6b62fb083ecad49a134afd28', 1, 'M', 'München', 48.1, 11.6, NULL, NULL, 700, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a6b62fb083ecad49a134afd28', 2, 'H', 'Hamburg; ''Hafen''', 53.6, 10, NULL, NULL, NULL, NULL, false);
INSERT INTO public.nodes VALUES ('0663606a6b9676b4eb2442ad9b4658b8', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a6b9676b4eb2442ad9b4658b8', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a6b9676b4eb2442ad9b4658b8', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a73a3f6c79ed4de81f07859e6', 0, 'A', NULL, NULL, NULL, 0, 0, 100, 9, true);
INSERT INTO public.nodes VALUES ('0663606a73a3f6c79ed4de81f07859e6', 1, 'B', NULL, NULL, NULL, 1, 0, 10, 9, true);
INSERT INTO public.nodes VALUES ('0663606a73a3f6c79ed4de81f07859e6', 2, 'C', NULL, NULL, NULL, 3, 0, 100, 12, true);
INSERT INTO public.nodes VALUES ('0663606a78f2ac8accdc3ca36f874618', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a78f2ac8accdc3ca36f874618', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a78f2ac8accdc3ca36f874618', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a7a6d48db24f457ce014a2a28', 0, 'A', NULL, NULL, NULL, 0, 0, 100, 1, true);
INSERT INTO public.nodes VALUES ('0663606a7a6d48db24f457ce014a2a28', 1, 'B', NULL, NULL, NULL, 1, 0, 10, 1, true);
INSERT INTO public.nodes VALUES ('0663606a7a6d48db24f457ce014a2a28', 2, 'C', NULL, NULL, NULL, 3, 0, 100, 1, true);
INSERT INTO public.nodes VALUES ('0663606a7cad3c1da91890ad0613312b', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a7cad3c1da91890ad0613312b', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a7cad3c1da91890ad0613312b', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a822a62f9346c1f601009b2c2', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a822a62f9346c1f601009b2c2', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a822a62f9346c1f601009b2c2', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a84601a8df6674f06abad6d7f', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a84601a8df6674f06abad6d7f', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a84601a8df6674f06abad6d7f', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a87aa1c37a2357365aba73be6', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a87aa1c37a2357365aba73be6', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a87aa1c37a2357365aba73be6', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a88c4a902e8e41da35235c1e8', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a88c4a902e8e41da35235c1e8', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a88c4a902e8e41da35235c1e8', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a89e4aa4df8d0d47517c4b5c1', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a89e4aa4df8d0d47517c4b5c1', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a89e4aa4df8d0d47517c4b5c1', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a8b0419de3e81b09a239940a9', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a8b0419de3e81b09a239940a9', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a8b0419de3e81b09a239940a9', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a9189f57f2f5f86970aa7264b', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a9189f57f2f5f86970aa7264b', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a9189f57f2f5f86970aa7264b', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a9368fe298f078eb8248e1055', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a9368fe298f078eb8248e1055', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a9368fe298f078eb8248e1055', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a94bb63ecb4fb54a6b3b72291', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a94bb63ecb4fb54a6b3b72291', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a94bb63ecb4fb54a6b3b72291', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a95faa93435bc4db997914a2e', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a95faa93435bc4db997914a2e', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606a95faa93435bc4db997914a2e', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606aba25b7d92dc731e7a4caf9bb', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606aba25b7d92dc731e7a4caf9bb', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606aba25b7d92dc731e7a4caf9bb', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606abb599bd747879a8162bc1ace', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606abb599bd747879a8162bc1ace', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606abb599bd747879a8162bc1ace', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606abbd2ba77fc38e6de6e1500c7', 0, 'A', NULL, NULL, NULL, 0, 0, 100, NULL, true);
INSERT INTO public.nodes VALUES ('0663606abbd2ba77fc38e6de6e1500c7', 1, 'B', NULL, NULL, NULL, 1, 0, 10, NULL, true);
INSERT INTO public.nodes VALUES ('0663606abbd2ba77fc38e6de6e1500c7', 2, 'C', NULL, NULL, NULL, 3, 0, 100, NULL, true);
INSERT INTO public.results VALUES ('0663606a6baa1b5da1b399576fbb43f4', 'optimal', NULL, NULL, 137.5, 137.49999999997806, 1.595749794928865e-13, '{"fixed": 110.0, "collection": 6.0, "transfer": 16.5, "distribution": 5.0, "revenue": 0.0}', 'auto', 0.0026211669992335374, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a73b122a01987c41fb666127f', 'optimal', NULL, NULL, 141, 140.999999999985, 1.0643023105853416e-13, '{"fixed": 110.0, "collection": 11.090909090909092, "transfer": 5.999999999999999, "distribution": 13.90909090909091, "revenue": 0.0}', 'auto', 0.04463089899945771, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a7905e777105296ec070933ba', 'optimal', NULL, NULL, 54.75, 54.75, 0, '{"fixed": 10.0, "collection": 11.0, "transfer": 0.0, "distribution": 8.0, "revenue": 83.75}', 'auto', 0.0018107490013790084, '0.1.0', '[]', '[{"name": "express", "served_share": 1.0, "revenue": 80.0}, {"name": "standard", "served_share": 0.3125, "revenue": 3.75}]', NULL, NULL);
INSERT INTO public.results VALUES ('0663606a7a783b0dbfa1859f1a129788', 'infeasible', NULL, 'Node C sends 7, more than any candidate holds (1).', NULL, NULL, NULL, NULL, 'auto', 0, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a7cb95e15ad38efa508652b5c', 'optimal', NULL, NULL, 43, 42.9999999864132, 3.159720753776424e-10, '{"fixed": 10.0, "collection": 20.0, "transfer": 0.0, "distribution": 13.0, "revenue": 0.0}', 'benders', 0.011958434000916895, '0.1.0', '[]', NULL, NULL, '{"variant": "per_pair", "iterations": 1, "cuts": 0, "eliminated_hubs": 0}');
INSERT INTO public.results VALUES ('0663606a8234a91f66474563a5d7631a', 'optimal', NULL, NULL, 129.5, 129.49999999999784, 1.66799221367622e-14, '{"fixed": 110.0, "collection": 9.0, "transfer": 10.5, "distribution": 0.0, "revenue": 0.0}', 'auto', 0.006293780999840237, '0.1.0', '["The nominal demand is outside the hose, so the worst case does not cover it. These nodes send and receive more than their bound: \"A\", \"B\", \"C\"."]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a846c1ed1197ac689e8bfe83c', 'optimal', NULL, NULL, 156.66666666666669, 156.666666666662, 2.993350248521273e-14, '{"fixed": 110.0, "collection": 8.0, "transfer": 19.0, "distribution": 19.66666666666667, "revenue": 0.0}', 'auto', 0.05986510399998224, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a87b523dcfb01b3c6ab19e072', 'optimal', NULL, NULL, 122.625, 122.625, 0, '{"fixed": 110.0, "collection": 3.0, "transfer": 6.0, "distribution": 3.625, "revenue": 0.0}', 'auto', 0.0055977480005822144, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 'optimal', NULL, NULL, 122.625, 122.62499999999862, 1.1241206176347355e-14, '{"fixed": 110.0, "collection": 3.0, "transfer": 6.0, "distribution": 3.625, "revenue": 0.0}', 'auto', 0.005831985999975586, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 'optimal', NULL, NULL, 44.87694718856588, 44.876947188556905, 1.999724873205407e-13, '{"fixed": 10.0, "collection": 21.995548753517085, "transfer": 0.0, "distribution": 12.881398435048798, "revenue": 0.0}', 'auto', 0.002908804999606218, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a8b1250b8ec365602ad1e7239', 'feasible', NULL, NULL, 41.7530156460471, 21.304888076238303, 0.48974013621324364, '{"fixed": 10.0, "collection": 19.62956692037655, "transfer": 0.0, "distribution": 12.123448725670562, "revenue": 0.0}', 'auto', 0.02527315599945723, '0.1.0', '[]', NULL, '{"lower": 21.304888076238303, "upper": 47.83720985687906, "gap_interval": [0.0, 0.5096473349143892], "confidence": 0.95, "replications": 2, "replication_mean": 43.15713783461482, "evaluations": 4, "misfit_share": 0.0, "standard_deviation": 2.933487801329561, "percentiles": [39.386455175823755, 39.40772299509044, 39.42899081435713, 39.45025863362381, 39.471526452890494, 39.492794272157184, 39.51406209142387, 39.53532991069056, 39.55659772995724, 39.57786554922392, 39.59913336849061, 39.620401187757295, 39.64166900702398, 39.66293682629067, 39.68420464555735, 39.705472464824034, 39.726740284090724, 39.74800810335741, 39.76927592262409, 39.79054374189078, 39.81181156115746, 39.83307938042415, 39.854347199690835, 39.87561501895752, 39.89688283822421, 39.91815065749089, 39.939418476757574, 39.960686296024264, 39.98195411529095, 40.00322193455763, 40.02448975382432, 40.045757573091, 40.06702539235769, 40.088293211624375, 40.125485910345034, 40.17064104879269, 40.215796187240336, 40.26095132568799, 40.30610646413564, 40.351261602583286, 40.39641674103094, 40.44157187947859, 40.48672701792624, 40.53188215637389, 40.57703729482154, 40.62219243326919, 40.66734757171684, 40.71250271016449, 40.75765784861214, 40.802812987059795, 40.84796812550744, 40.89312326395509, 40.938278402402744, 40.98343354085039, 41.028588679298046, 41.073743817745694, 41.11889895619335, 41.164054094640996, 41.20920923308864, 41.2543643715363, 41.299519509983945, 41.3446746484316, 41.38982978687925, 41.434984925326894, 41.48014006377455, 41.525295202222196, 41.57045034066985, 41.6438449402121, 41.773718461943545, 41.903591983674985, 42.03346550540643, 42.16333902713788, 42.29321254886933, 42.42308607060077, 42.552959592332215, 42.68283311406366, 42.81270663579511, 42.94258015752655, 43.072453679258, 43.202327200989444, 43.33220072272089, 43.46207424445233, 43.59194776618378, 43.72182128791522, 43.851694809646666, 43.981568331378114, 44.11144185310956, 44.241315374841, 44.37118889657245, 44.501062418303896, 44.63093594003534, 44.76080946176678, 44.89068298349823, 45.02055650522968, 45.150430026961125, 45.280303548692565, 45.41017707042401, 45.54005059215546, 45.66992411388691, 45.79979763561835, 45.929671157349794]}', NULL);
INSERT INTO public.results VALUES ('0663606a90704db4d2f94af52973bb48', 'optimal', NULL, NULL, 6148.5, 6148.499999998484, 2.4658496671634893e-13, '{"fixed": 1600.0, "collection": 1870.0000000000002, "transfer": 1259.5, "distribution": 1419.0000000000002, "revenue": 0.0}', 'auto', 0.003065216998948017, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a919da43546de0c1151da9b02', 'optimal', NULL, NULL, 43, 42.9999999999914, 1.9994342099295843e-13, '{"fixed": 10.0, "collection": 20.0, "transfer": 0.0, "distribution": 13.0, "revenue": 0.0}', 'auto', 0.001964126999155269, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a91a42e3cc1214fa715b9eb01', 'optimal', NULL, NULL, 137.5, 137.49999999997806, 1.595749794928865e-13, '{"fixed": 110.0, "collection": 6.0, "transfer": 16.5, "distribution": 5.0, "revenue": 0.0}', 'auto', 0.0027996999997412786, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a9377101ad8e7ca0b27a36687', 'optimal', NULL, NULL, 43, 42.9999999999914, 1.9994342099295843e-13, '{"fixed": 10.0, "collection": 20.0, "transfer": 0.0, "distribution": 13.0, "revenue": 0.0}', 'auto', 0.0022946240005694563, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a937cc27b64557a09af9bc391', 'optimal', NULL, NULL, 143, 143, 0, '{"fixed": 100.0, "collection": 24.0, "transfer": 0.0, "distribution": 19.0, "revenue": 0.0}', 'auto', 0.0011430089998611948, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a94c75b2b453cc1fb9625df82', 'feasible', NULL, NULL, 141.96038755008874, 56.63595153704982, 0.6010439777288815, '{"fixed": 100.0, "collection": 24.224734026952227, "transfer": 0.0, "distribution": 17.735653523136524, "revenue": 0.0}', 'auto', 0.01189099799921678, '0.1.0', '[]', NULL, '{"lower": 56.63595153704982, "upper": 147.33384570021406, "gap_interval": [0.0, 0.6021772423089088], "confidence": 0.95, "replications": 2, "replication_mean": 146.29410488948818, "evaluations": 4, "misfit_share": 0.0, "standard_deviation": 3.2984121847870504, "percentiles": [138.30827985073154, 138.36289644672195, 138.41751304271236, 138.4721296387028, 138.5267462346932, 138.58136283068362, 138.63597942667403, 138.69059602266444, 138.74521261865488, 138.79982921464529, 138.8544458106357, 138.9090624066261, 138.96367900261652, 139.01829559860693, 139.07291219459736, 139.12752879058777, 139.18214538657818, 139.2367619825686, 139.291378578559, 139.34599517454944, 139.40061177053985, 139.45522836653026, 139.50984496252067, 139.56446155851108, 139.61907815450152, 139.67369475049193, 139.72831134648234, 139.78292794247275, 139.83754453846316, 139.8921611344536, 139.946777730444, 140.00139432643442, 140.05601092242483, 140.11062751841524, 140.20680401661994, 140.32376046593177, 140.4407169152436, 140.55767336455543, 140.67462981386726, 140.79158626317908, 140.9085427124909, 141.02549916180274, 141.14245561111457, 141.2594120604264, 141.37636850973823, 141.49332495905006, 141.61028140836189, 141.7272378576737, 141.84419430698554, 141.96115075629737, 142.07810720560917, 142.195063654921, 142.31202010423283, 142.42897655354466, 142.5459330028565, 142.66288945216832, 142.77984590148014, 142.89680235079197, 143.0137588001038, 143.13071524941563, 143.24767169872746, 143.3646281480393, 143.48158459735112, 143.59854104666294, 143.71549749597477, 143.8324539452866, 143.94941039459843, 144.0408781065823, 144.08136834391027, 144.12185858123823, 144.1623488185662, 144.20283905589415, 144.24332929322213, 144.2838195305501, 144.32430976787805, 144.364800005206, 144.40529024253397, 144.44578047986192, 144.48627071718988, 144.52676095451787, 144.56725119184583, 144.60774142917379, 144.64823166650174, 144.6887219038297, 144.72921214115766, 144.76970237848565, 144.8101926158136, 144.85068285314156, 144.89117309046952, 144.93166332779748, 144.97215356512544, 145.01264380245343, 145.05313403978138, 145.09362427710934, 145.1341145144373, 145.17460475176526, 145.21509498909322, 145.2555852264212, 145.29607546374916, 145.33656570107712, 145.37705593840508]}', NULL);
INSERT INTO public.results VALUES ('0663606a9606feabde45f1b072ba7ba9', 'optimal', NULL, NULL, 43, 42.9999999999914, 1.9994342099295843e-13, '{"fixed": 10.0, "collection": 20.0, "transfer": 0.0, "distribution": 13.0, "revenue": 0.0}', 'auto', 0.0018604620017868, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a96ae9915050e30485210eadd', 'optimal', NULL, NULL, 143, 142.9999999999714, 1.999457320768282e-13, '{"fixed": 100.0, "collection": 24.0, "transfer": 0.0, "distribution": 19.0, "revenue": 0.0}', 'auto', 0.0015414350000355626, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.results VALUES ('0663606a96b7f4aa56659682e23ca0c5', 'optimal', NULL, NULL, 137.5, 137.49999999997806, 1.595749794928865e-13, '{"fixed": 110.0, "collection": 6.0, "transfer": 16.5, "distribution": 5.0, "revenue": 0.0}', 'auto', 0.0034158639991801465, '0.1.0', '[]', NULL, NULL, NULL);
INSERT INTO public.routes VALUES ('0663606a73b122a01987c41fb666127f', 'origin', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a163a9a3a0ab50a14002e0624c0086433a16100c2361b6b');
INSERT INTO public.routes VALUES ('0663606a73b122a01987c41fb666127f', 'destination', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a163a9a3a0ab50a14002e4606060626280652700012076100c2661b69');
INSERT INTO public.routes VALUES ('0663606a73b122a01987c41fb666127f', 'demand_class', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a163a9a3a0ab50a14002e06020000c1d21b62');
INSERT INTO public.routes VALUES ('0663606a73b122a01987c41fb666127f', 'first_hub', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a163a9a3a0ab50a14002e46060606106642a2416c180600c2a21b6f');
INSERT INTO public.routes VALUES ('0663606a73b122a01987c41fb666127f', 'second_hub', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a163a9a3a0ab50a14002e46060606262806b1617c180d00c2a61b6e');
INSERT INTO public.routes VALUES ('0663606a73b122a01987c41fb666127f', 'share', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a163a9a3a0ab50a14002e0630f860ef2a1e5b72d1f5ba7d1c90148f7d628f4b1c5d1d00c2403249');
INSERT INTO public.routes VALUES ('0663606a7905e777105296ec070933ba', 'origin', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e0624c00864833013140300541f1b67');
INSERT INTO public.routes VALUES ('0663606a7905e777105296ec070933ba', 'destination', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e46060606106602626400120300544b1b66');
INSERT INTO public.routes VALUES ('0663606a7905e777105296ec070933ba', 'demand_class', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e06206004115080cc0600540f1b63');
INSERT INTO public.routes VALUES ('0663606a7905e777105296ec070933ba', 'first_hub', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e460606065c1800545b1b68');
INSERT INTO public.routes VALUES ('0663606a7905e777105296ec070933ba', 'second_hub', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e460606065c1800545b1b68');
INSERT INTO public.routes VALUES ('0663606a7905e777105296ec070933ba', 'share', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e0630f8604f2a0d00291223ab');
INSERT INTO public.routes VALUES ('0663606a8234a91f66474563a5d7631a', 'origin', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a663a9a3a0ab50a14002e06286004d220cc04c500e6311b66');
INSERT INTO public.routes VALUES ('0663606a8234a91f66474563a5d7631a', 'destination', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a663a9a3a0ab50a14002e4606060626200601180d120300e6591b66');
INSERT INTO public.routes VALUES ('0663606a8234a91f66474563a5d7631a', 'demand_class', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a663a9a3a0ab50a14002e061c0000e5fd1b60');
INSERT INTO public.routes VALUES ('0663606a8234a91f66474563a5d7631a', 'first_hub', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a663a9a3a0ab50a14002e4606060664cc04e4833000e65d1b68');
INSERT INTO public.routes VALUES ('0663606a8234a91f66474563a5d7631a', 'second_hub', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a663a9a3a0ab50a14002e46060606262046a6416c00e6711b68');
INSERT INTO public.routes VALUES ('0663606a8234a91f66474563a5d7631a', 'share', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a663a9a3a0ab50a14002e0630f8604f2c0d001291227b');
INSERT INTO public.routes VALUES ('0663606a846c1ed1197ac689e8bfe83c', 'origin', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e06286004d220cc848401543f1b69');
INSERT INTO public.routes VALUES ('0663606a846c1ed1197ac689e8bfe83c', 'destination', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e4606060626200601180d6283c401545b1b67');
INSERT INTO public.routes VALUES ('0663606a846c1ed1197ac689e8bfe83c', 'demand_class', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e063c000053eb1b61');
INSERT INTO public.routes VALUES ('0663606a846c1ed1197ac689e8bfe83c', 'first_hub', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e4606060664cc04e4c3300054731b6b');
INSERT INTO public.routes VALUES ('0663606a846c1ed1197ac689e8bfe83c', 'second_hub', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e460606062620c6460300548b1b6b');
INSERT INTO public.routes VALUES ('0663606a846c1ed1197ac689e8bfe83c', 'share', '\x78019bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ae63a9a3a0ab50a14002e0630f8608f8b0e0583abf66160fa295c1d006c882782');
INSERT INTO public.scenario_routes VALUES ('0663606a87b523dcfb01b3c6ab19e072', 0, 2, 0, 11, '\x78010bf06666d16580004506d3ca149bff50c0c720c2909893939f9c5892999fa7975750c9c820c03003aa16464ff60bf50d8864642863a8564f492d4e2e52b75250b7c93451d751504fcb2f2a294acc8bcf2f4a490589bb25e614a702c58b33120b52817c0d231d05634d1d855a05b2011723d03d20cc04a561ec006f46265d66549f81dc0cc27c400c030d200d68fe0cf0666503893202a10d90be01e2300000c37b384b');
INSERT INTO public.scenario_routes VALUES ('0663606a88d16675b212dfd5bfe9e8f3', 0, 2, 0, 11, '\x78010bf06666d16580004586e54a11ddffa1808341842139b138552fafa092914180610d54158c9eec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9369a2aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a86863a9a3a0ab50ae4032ea873502846200f1b0e40f165e1f77fb1305f72017d995f94999e9937d8fd09f2171314c33c0df32b4c1cd59f4aa74fcc87f9931fe84f602c9564e6259664e60f5acfc23c89cd83203190474100a40ed5b3878f1dd483795600ecd9dcc4bc94f8e49cc4e2e2c11eb5602f1120507d6bca7cc106e65b5ea06fd3328b8a4be2334a9306ab5761291516c1a0884416431647f5aa50f7829930aff201bd5a9c9a9c0f8cd841ee575cfe83f913e67754bfae50e1790af32b27c8af198945f002f8063485c068ec05709a057d0be00ff61067518f0ef06664d26546ad9440950e087340c300443580c2105e45a1eb0215f2305dc8754503e333a02e44918fae0f5468c2f4f1832c808206c67340fbd08a5074cda04208a65900a613483730ee0626889454d422095d372853c374f3a2e85ec9cc809ac5d1b58232094c2b1f8ad6292c0c6859065d2f28d181d2140873a2e86d6005ea8525c1006f5636902c3b104e0706c564300f00dc8c92c3');
INSERT INTO public.scenario_routes VALUES ('0663606a89f26ed3c5cc23ca6a1c44a3', 0, 2, 0, 10, '\x78010bf06666d16580004506cd2449f6ff50c0c720c2909893939f9c5892999fa7975750c9c820c03003aa16464ff60bf50d8864642863a8564f492d4e2e52b75250b7c93451d751504fcb2f2a294acc8bcf2f4a490589bb25e614a702c58b33120b52817c0d231d05634d1d855a05b2011723d03dd870803723932e33aacf406e06613ea81f40540348339a3f03bc59d940a28c406803a46f80380c00e6723703');
INSERT INTO public.studies VALUES ('0663606a9188157fa1ea6e180a9b760e', NULL, 'sweep', 'ac5bcf9bf8f0', '0663606a9189f57f2f5f86970aa7264b', NULL, NULL, 'succeeded', NULL, 1, false, '2026-12-24 12:33:36.196772+00', '2026-12-24 12:33:36.291806+00', '{"question": {"type": "sweep", "vary": [{"setting": "hub_count", "values": [1.0, 2.0]}]}, "models": [{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}], "candidates": ["A", "B", "C"]}', '{"columns": ["point", "status", "objective", "gap", "hubs"], "rows": [{"point": {"hub_count": 1.0}, "design": null, "model": null, "case": null, "node": null, "rank": null, "job_id": "0663606a919da43546de0c1151da9b02", "state": "succeeded", "status": "optimal", "objective": 43.0, "gap": 1.9994342099295843e-13, "hubs": ["B"], "reason": null, "regret": null, "regret_share": null, "price_of_robustness": null, "draws": null, "overflow_share": null, "standard_deviation": null, "percentile_5": null, "median": null, "percentile_95": null}, {"point": {"hub_count": 2.0}, "design": null, "model": null, "case": null, "node": null, "rank": null, "job_id": "0663606a91a42e3cc1214fa715b9eb01", "state": "succeeded", "status": "optimal", "objective": 137.5, "gap": 1.595749794928865e-13, "hubs": ["B", "C"], "reason": null, "regret": null, "regret_share": null, "price_of_robustness": null, "draws": null, "overflow_share": null, "standard_deviation": null, "percentile_5": null, "median": null, "percentile_95": null}], "hub_counts": [{"hub": "B", "count": 2, "share": 1.0}, {"hub": "C", "count": 1, "share": 0.5}]}', '\x78018bae56cacd4f49cd51b252a8aead8d05002a320558');
INSERT INTO public.studies VALUES ('0663606a936701e9dde350220133a9c2', NULL, 'compare', 'ac5bcf9bf8f0', '0663606a9368fe298f078eb8248e1055', NULL, NULL, 'succeeded', NULL, 1, false, '2026-12-24 12:33:36.319381+00', '2026-12-24 12:33:36.390458+00', '{"question": {"type": "compare", "models": [{"name": "plain", "model": {}}], "designs": [{"name": "today", "hubs": ["A"]}]}, "models": [{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}, {"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}], "candidates": ["A", "B", "C"]}', '{"columns": ["design", "model", "status", "objective", "regret", "regret_share", "price_of_robustness", "gap", "hubs"], "rows": [{"point": null, "design": "plain", "model": "plain", "case": null, "node": null, "rank": null, "job_id": "0663606a9377101ad8e7ca0b27a36687", "state": "succeeded", "status": "optimal", "objective": 43.0, "gap": 1.9994342099295843e-13, "hubs": ["B"], "reason": null, "regret": 0.0, "regret_share": 0.0, "price_of_robustness": 0.0, "draws": null, "overflow_share": null, "standard_deviation": null, "percentile_5": null, "median": null, "percentile_95": null}, {"point": null, "design": "today", "model": "plain", "case": null, "node": null, "rank": null, "job_id": "0663606a937cc27b64557a09af9bc391", "state": "succeeded", "status": "optimal", "objective": 143.0, "gap": 0.0, "hubs": ["A"], "reason": null, "regret": 100.0, "regret_share": 2.3255813953488373, "price_of_robustness": 2.3255813953488373, "draws": null, "overflow_share": null, "standard_deviation": null, "percentile_5": null, "median": null, "percentile_95": null}], "hub_counts": null}', '\x78018bae56cacd4f49cd51b252a8aeadd50112b10041e5069c');
INSERT INTO public.studies VALUES ('0663606a94b97ad152fa03df58b58888', NULL, 'simulate', 'ac5bcf9bf8f0', '0663606a94bb63ecb4fb54a6b3b72291', NULL, NULL, 'succeeded', NULL, 1, false, '2026-12-24 12:33:36.406018+00', '2026-12-24 12:33:36.465324+00', '{"question": {"demand": {"distribution": "normal", "cv": 0.3, "spread": null, "node_spread": null}, "distance": null, "type": "simulate", "designs": [{"name": "today", "hubs": ["A"]}], "draws": 4, "seed": 0}, "models": [{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}], "candidates": ["A", "B", "C"]}', '{"columns": ["design", "draws", "objective", "standard_deviation", "percentile_5", "median", "percentile_95", "overflow_share", "hubs"], "rows": [{"point": null, "design": "today", "model": null, "case": null, "node": null, "rank": null, "job_id": "0663606a94c75b2b453cc1fb9625df82", "state": "succeeded", "status": "feasible", "objective": 141.96038755008874, "gap": null, "hubs": ["A"], "reason": null, "regret": null, "regret_share": null, "price_of_robustness": null, "draws": 4, "overflow_share": 0.0, "standard_deviation": 3.2984121847870504, "percentile_5": 138.58136283068362, "median": 142.07810720560917, "percentile_95": 145.17460475176526}], "hub_counts": null}', '\x78018bae56cacd4f49cd51b252a8aead8d05002a320558');
INSERT INTO public.studies VALUES ('0663606a95f8d541be1af1c61c0357ad', NULL, 'explain', 'ac5bcf9bf8f0', '0663606a95faa93435bc4db997914a2e', NULL, NULL, 'succeeded', NULL, 2, false, '2026-12-24 12:33:36.487764+00', '2026-12-24 12:33:36.587422+00', '{"question": {"type": "explain", "force": [], "next_best": 1}, "models": [{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}], "candidates": ["A", "B", "C"]}', '{"columns": ["case", "node", "rank", "status", "objective", "regret", "regret_share", "gap", "hubs"], "rows": [{"point": null, "design": null, "model": null, "case": "best", "node": null, "rank": 1, "job_id": "0663606a9606feabde45f1b072ba7ba9", "state": "succeeded", "status": "optimal", "objective": 43.0, "gap": 1.9994342099295843e-13, "hubs": ["B"], "reason": null, "regret": 0.0, "regret_share": 0.0, "price_of_robustness": null, "draws": null, "overflow_share": null, "standard_deviation": null, "percentile_5": null, "median": null, "percentile_95": null}, {"point": null, "design": null, "model": null, "case": "without", "node": "B", "rank": null, "job_id": "0663606a96ae9915050e30485210eadd", "state": "succeeded", "status": "optimal", "objective": 143.0, "gap": 1.999457320768282e-13, "hubs": ["A"], "reason": null, "regret": 100.0, "regret_share": 2.3255813953488373, "price_of_robustness": null, "draws": null, "overflow_share": null, "standard_deviation": null, "percentile_5": null, "median": null, "percentile_95": null}, {"point": null, "design": null, "model": null, "case": "next_best", "node": null, "rank": 2, "job_id": "0663606a96b7f4aa56659682e23ca0c5", "state": "succeeded", "status": "optimal", "objective": 137.5, "gap": 1.595749794928865e-13, "hubs": ["B", "C"], "reason": null, "regret": 94.5, "regret_share": 2.197674418604651, "price_of_robustness": null, "draws": null, "overflow_share": null, "standard_deviation": null, "percentile_5": null, "median": null, "percentile_95": null}], "hub_counts": null}', '\x78018bae56cacd4f49cd51b252a8aead8d05002a320558');
INSERT INTO public.studies VALUES ('0663606abbcf25f2eb7fc21eefe6d188', NULL, 'explain', 'ac5bcf9bf8f0', '0663606abbd2ba77fc38e6de6e1500c7', NULL, NULL, 'running', NULL, 0, false, '2026-12-24 12:33:38.967585+00', NULL, '{"question": {"type": "explain", "force": [], "next_best": 3}, "models": [{"allocation": "single", "objective": "cost", "hubs": {"count": null, "min": null, "max": null, "open": [], "closed": [], "exactly": null}, "fixed_costs": true, "capacity": "none", "cost_factors": {"collection": 1.0, "transfer": 0.75, "distribution": 1.0}, "demand_classes": null, "uncertainty": null}], "candidates": ["A", "B", "C"]}', NULL, '\x78018bae56cacd4f49cd51b252a8aead8d05002a320558');
INSERT INTO public.study_jobs VALUES ('0663606a919da43546de0c1151da9b02', '0663606a9188157fa1ea6e180a9b760e', '0ca69090dcf0a43cab123892ef9b2609c523d3d88c7f0de5a1443e7deb7174d0');
INSERT INTO public.study_jobs VALUES ('0663606a91a42e3cc1214fa715b9eb01', '0663606a9188157fa1ea6e180a9b760e', 'd4b2c37502576f879e34e97a4f008b2a1e58d0d8daf23efca59c0cc7597e2530');
INSERT INTO public.study_jobs VALUES ('0663606a9377101ad8e7ca0b27a36687', '0663606a936701e9dde350220133a9c2', '6d4f50e4047f62714c34f058b022a394576721d89de310760945dac45ba97333');
INSERT INTO public.study_jobs VALUES ('0663606a937cc27b64557a09af9bc391', '0663606a936701e9dde350220133a9c2', 'f49271a78e032e2e11b1edafb02177ad03899c425b0c4fdaad15920661d9d85f');
INSERT INTO public.study_jobs VALUES ('0663606a94c75b2b453cc1fb9625df82', '0663606a94b97ad152fa03df58b58888', 'bae5c6704033cace792437a7b665c0cc56f29fe301c2faa005b19a8d8dba0c91');
INSERT INTO public.study_jobs VALUES ('0663606a9606feabde45f1b072ba7ba9', '0663606a95f8d541be1af1c61c0357ad', 'a574930b2f25970bb5e196975060ee30bdb618d966c9489dba44705748c6cfaf');
INSERT INTO public.study_jobs VALUES ('0663606a96ae9915050e30485210eadd', '0663606a95f8d541be1af1c61c0357ad', '24682befc97a3801430b1fa32e6813f2380c35a6b48baeaeb3b7406d98f176f0');
INSERT INTO public.study_jobs VALUES ('0663606a96b7f4aa56659682e23ca0c5', '0663606a95f8d541be1af1c61c0357ad', '3334d1784bbef01cb51eeb71657dbe576ca94ae7806c6208b1770de62743da33');
INSERT INTO public.study_jobs VALUES ('0663606abc167bdeb00295b8d4d52bb7', '0663606abbcf25f2eb7fc21eefe6d188', 'a574930b2f25970bb5e196975060ee30bdb618d966c9489dba44705748c6cfaf');
INSERT INTO public.tallies VALUES ('solving', 'infeasible', 2, 1, 0.095992);
INSERT INTO public.tallies VALUES ('solving', 'optimal', 4, 2, 0.808691);
INSERT INTO public.tallies VALUES ('solving', 'optimal', 3, 3, 0.595572);
INSERT INTO public.tallies VALUES ('solving', 'optimal', 2, 2, 0.09852);
INSERT INTO public.tallies VALUES ('solving', 'feasible', 4, 1, 0.324559);
INSERT INTO public.tallies VALUES ('waiting', '', 2, 3, 0.134638);
INSERT INTO public.tallies VALUES ('solving', 'feasible', 2, 1, 0.035191);
INSERT INTO public.tallies VALUES ('waiting', '', 0, 2, 0.018272999999999998);
INSERT INTO public.tallies VALUES ('waiting', '', 1, 15, 0.233228);
INSERT INTO public.tallies VALUES ('solving', 'optimal', 1, 10, 0.23041399999999995);
INSERT INTO public.tallies VALUES ('unstarted', 'canceled', 0, 1, 0);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.allocations
    ADD CONSTRAINT pk_allocations PRIMARY KEY (job_id, "position");
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT pk_api_keys PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT pk_events PRIMARY KEY (job_id, number);
ALTER TABLE ONLY public.explanations
    ADD CONSTRAINT pk_explanations PRIMARY KEY (job_id);
ALTER TABLE ONLY public.hubs
    ADD CONSTRAINT pk_hubs PRIMARY KEY (job_id, "position");
ALTER TABLE ONLY public.instances
    ADD CONSTRAINT pk_instances PRIMARY KEY (id);
ALTER TABLE ONLY public.job_matrices
    ADD CONSTRAINT pk_job_matrices PRIMARY KEY (job_id, name);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT pk_jobs PRIMARY KEY (id);
ALTER TABLE ONLY public.links
    ADD CONSTRAINT pk_links PRIMARY KEY (job_id, "position");
ALTER TABLE ONLY public.nodes
    ADD CONSTRAINT pk_nodes PRIMARY KEY (instance_id, "position");
ALTER TABLE ONLY public.results
    ADD CONSTRAINT pk_results PRIMARY KEY (job_id);
ALTER TABLE ONLY public.routes
    ADD CONSTRAINT pk_routes PRIMARY KEY (job_id, name);
ALTER TABLE ONLY public.scenario_routes
    ADD CONSTRAINT pk_scenario_routes PRIMARY KEY (job_id, first_scenario);
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT pk_studies PRIMARY KEY (id);
ALTER TABLE ONLY public.study_jobs
    ADD CONSTRAINT pk_study_jobs PRIMARY KEY (job_id);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT pk_tallies PRIMARY KEY (measure, outcome, bucket);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT uq_api_keys_digest UNIQUE (digest);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT uq_jobs_idempotency_key UNIQUE (idempotency_key);
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT uq_studies_idempotency_key UNIQUE (idempotency_key);
ALTER TABLE ONLY public.study_jobs
    ADD CONSTRAINT uq_study_jobs_study_id UNIQUE (study_id, step);
CREATE INDEX ix_instances_owner ON public.instances USING btree (owner, inline, id);
CREATE INDEX ix_jobs_instance_id ON public.jobs USING btree (instance_id);
CREATE INDEX ix_jobs_owner ON public.jobs USING btree (owner, id);
CREATE INDEX ix_jobs_owner_state ON public.jobs USING btree (owner, state, id);
CREATE INDEX ix_jobs_state ON public.jobs USING btree (state, turn, id);
CREATE INDEX ix_studies_instance_id ON public.studies USING btree (instance_id);
CREATE INDEX ix_studies_owner ON public.studies USING btree (owner, id);
CREATE INDEX ix_studies_state ON public.studies USING btree (state);
ALTER TABLE ONLY public.allocations
    ADD CONSTRAINT fk_allocations_job_id FOREIGN KEY (job_id) REFERENCES public.results(job_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.events
    ADD CONSTRAINT fk_events_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.explanations
    ADD CONSTRAINT fk_explanations_job_id FOREIGN KEY (job_id) REFERENCES public.results(job_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.hubs
    ADD CONSTRAINT fk_hubs_job_id FOREIGN KEY (job_id) REFERENCES public.results(job_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.job_matrices
    ADD CONSTRAINT fk_job_matrices_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_instance_id FOREIGN KEY (instance_id) REFERENCES public.instances(id);
ALTER TABLE ONLY public.links
    ADD CONSTRAINT fk_links_job_id FOREIGN KEY (job_id) REFERENCES public.results(job_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.nodes
    ADD CONSTRAINT fk_nodes_instance_id FOREIGN KEY (instance_id) REFERENCES public.instances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.results
    ADD CONSTRAINT fk_results_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.routes
    ADD CONSTRAINT fk_routes_job_id FOREIGN KEY (job_id) REFERENCES public.results(job_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.scenario_routes
    ADD CONSTRAINT fk_scenario_routes_job_id FOREIGN KEY (job_id) REFERENCES public.results(job_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT fk_studies_instance_id FOREIGN KEY (instance_id) REFERENCES public.instances(id);
ALTER TABLE ONLY public.study_jobs
    ADD CONSTRAINT fk_study_jobs_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.study_jobs
    ADD CONSTRAINT fk_study_jobs_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id);
