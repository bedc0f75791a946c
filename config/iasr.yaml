# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# The paper's Figure 2: return maps of national virus detections, with N = 1,000,000.
# Put IASR's monthly tables in data/iasr/, or fetch them with
#   seasonmemory download --config config/iasr.yaml
# The publisher's archive reaches back to 2012. The paper's years are 1981 to 2012.
#
# WHO FluNet exports can stand in for the influenza table: name them as the `respiratory` source,
# without its `layout` and `region`.
title: Virus detections in Japan

download:
  iasr: { archive: true }

sources:
  - name: respiratory
    files: ["data/iasr/infl*.csv", "data/iasr/v3m*.csv", data/iasr/data61j.csv]
    precedence: [data61j.csv] # the current table revises the archive
    layout: iasr
    region: Japan
    credit: Processed from the Infectious Agents Surveillance Report (IASR), Japan Institute for Health Security.
  - name: enteric
    files: ["data/iasr/rota*.csv", "data/iasr/v4m*.csv", data/iasr/data63j.csv]
    precedence: [data63j.csv]
    layout: iasr
    region: Japan

analyses:
  - &influenza
    name: influenza
    source: respiratory
    disease: "influenza*" # every row that starts so is summed
    regions: [Japan]
    population: 1000000
    season: { start_month: 9, start_week: 36, disrupted: [2020, 2021] }
    memory: [1]
  - <<: *influenza
    name: influenza-without-2009
    season: { start_month: 9, start_week: 36, disrupted: [2020, 2021], exclude: [2009] }
  - <<: *influenza
    name: rotavirus
    source: enteric
    disease: "rotavirus*"
  - <<: *influenza
    name: norovirus
    source: enteric
    disease: "norovirus*"

paper:
  second: norovirus
  return_maps: [influenza, influenza-without-2009, rotavirus, norovirus]
