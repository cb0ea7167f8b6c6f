-- What a run's joules and battery lives rest on, in words. A run of format 1 counted no processor.
CREATE VIEW energy_assumptions AS
SELECT run_id,
       printf('%g V; radio%s: %g/%g/%g mA tx/rx/sleep%s', json_extract(energy, '$.volts'),
              iif(awake + asleep > 0, '', ' only'), json_extract(energy, '$.transmit_ma'),
              json_extract(energy, '$.receive_ma'), json_extract(energy, '$.sleep_ma'),
              iif(awake + asleep > 0, printf('; processor: %g/%g mA awake/asleep', awake, asleep), '')) AS assumes
FROM (SELECT id AS run_id, json_extract(scenario, '$.radio.energy') AS energy,
             json_extract(scenario, '$.radio.energy.processor_ma') AS awake,
             json_extract(scenario, '$.radio.energy.processor_sleep_ma') AS asleep FROM runs);
