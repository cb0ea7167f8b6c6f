# What `motebed try` puts a scheme through. Each trial changes some sections of `base`, and is run in both engines.
# A trial fails if the scheme makes a mistake, if the engines differ, or if a share is below its floor.
base:
  duration: 1100s
  field: {layout: uniform, nodes: 40, width: 48, connected: true}
  radio: {range: 15, loss: 0.1}
  memory: {items: 2000}
  phenomena: [{name: heat, base: 20, noise: 2, sources: [{x: 30, y: 30, peak: 50, sigma: 15}]}]
  apps:
    - {name: heat, senses: heat, period: 100s, start: 30s, stop: 430s}
    - {name: alarm, producers: 5, period: 200s, start: 30s, stop: 430s, keys: random, size: 150}
  collect: [{kind: query, at: 700s}]
trials:
  - name: grid
    what: a grid, and a radio without loss
    floors: {stored: 95, retrieved: 95}
    changes: {field: {cols: 6, rows: 6}, radio: {model: ideal}}
  - name: loss
    what: a random field with 10 % loss
    floors: {stored: 95, retrieved: 95}
  - name: queries
    what: queries by value, by time and for own readings
    floors: {stored: 95, retrieved: 95}
    changes:
      collect:
        - {kind: query, at: 600s, values: [30, 50]}
        - {kind: query, at: 700s, since: 200s}
        - {kind: query, at: 800s, own: 1, spread: 200s, app: alarm}
  - name: bombs
    what: two bombs, during sensing and after it
    floors: {retrieved: 90}
    changes:
      faults: [{at: 250s, bomb: {x: 36, y: 12, side: 14}}, {at: 550s, bomb: {x: 22, y: 26, side: 16}}]
  - name: power-cuts
    what: nodes that go down and start again, with flash
    floors: {retrieved: 80}
    changes:
      memory: {items: 2000, persistent: true}
      faults: [{at: 0s, until: 500s, churn: {mean_up: 300s, mean_down: 30s}}]
  - name: full
    what: full memories, and corrupted ones
    changes:
      memory: {items: 4, when_full: overwrite}
      faults: [{at: 300s, corrupt: 0.2}]
  - name: sleep
    what: radios that sleep, with ContikiMAC
    floors: {stored: 90, retrieved: 80}
    changes: {radio: {range: 15, loss: 0.05, mac: contikimac}}
  - name: path-loss
    what: uneven links, with path loss and shadowing
    floors: {stored: 90, retrieved: 80}
    changes: {radio: {model: path-loss, range: 18, shadowing_db: 4}}
