-- What a run's joules and battery lives rest on, in words. A run of format 1 counted no processor.
CREATE VIEW energy_assumptions AS
SELECT run_id,
       printf('%g V; radio %g mA sending, %g listening, %g asleep; %s; no sensor, flash or self-discharge',
              json_extract(energy, '$.volts'), json_extract(energy, '$.transmit_ma'),
              json_extract(energy, '$.receive_ma'), json_extract(energy, '$.sleep_ma'),
              iif(json_extract(energy, '$.processor_ma') + json_extract(energy, '$.processor_sleep_ma') > 0,
                  printf('processor %g mA awake, %g asleep', json_extract(energy, '$.processor_ma'),
                         json_extract(energy, '$.processor_sleep_ma')),
                  'no processor')) AS assumes
FROM (SELECT id AS run_id, json_extract(scenario, '$.radio.energy') AS energy FROM runs);
