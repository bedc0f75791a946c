# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# The paper's seasons, start weeks, Figures 2 to 11 and both tables, for Iwakuni's prefecture:
#   seasonmemory download --jp-idwr-db
#   seasonmemory run --config config/yamaguchi.yaml
# A prefecture is not the city, so expect other coefficients. docs/download.md has the published ones.
title: Yamaguchi Prefecture, 2001 to 2012

download:
  jp_idwr_db: { release: latest } # a tag, such as v2026.10.21, pins it

sources:
  - name: idwr
    files: [data/jp-idwr-db/sentinel.parquet]
    where: { disease: [influenza, gastroenteritis] }
    credit: >-
      Processed from the weekly sentinel reports (IDWR) of the Japan Institute for Health Security, as
      compiled by the jp-idwr-db project. Populations from the Statistics Bureau of Japan.

analyses:
  # The yearly a1 of Figure 11 takes R̄₀ from the best fit to these counts. For Iwakuni the paper
  # has 1.07 and 0.998, which the key `r0` would set.
  - name: influenza
    source: idwr
    disease: influenza
    regions: [Yamaguchi]
    population: data/population.csv
    # The paper's fit, tables and figures keep the pandemic of 2009. Only the evidence leaves it out.
    season: { start_week: 31, first: 2001, last: 2012, disrupted: [2009] }
    memory: [1, 2, 3, 4, 5]
  - name: gastroenteritis
    source: idwr
    disease: gastroenteritis
    regions: [Yamaguchi]
    population: data/population.csv
    season: { start_week: 34, first: 2001, last: 2012 }
    memory: [1, 2, 3, 4, 5]
  # For Figure 2, where the paper has national virus detections. The sum leaves out Fukushima, whose
  # five unreported weeks after the earthquake of 2011 would make that season incomplete.
  - name: national
    source: idwr
    merge:
      46 prefectures:
        [Hokkaido, Aomori, Iwate, Miyagi, Akita, Yamagata, Kanto, Chubu, Kinki, Chugoku, Shikoku, Kyushu]
    regions: [46 prefectures]
    population: data/population.csv
    season: { start_week: 31, first: 1999, last: 2012 }
    memory: [1]
    each_disease:
      - { disease: influenza, title: Influenza in Japan, season: { disrupted: [2009] } }
      - disease: influenza
        name: national-influenza-without-2009
        title: Influenza without 2009
        season: { exclude: [2009] }
      - { disease: gastroenteritis, title: Gastroenteritis in Japan, season: { start_week: 34 } }

comparisons:
  - name: diseases
    analyses: [influenza, gastroenteritis]

paper:
  first: influenza
  second: gastroenteritis
  return_maps: [national-influenza, national-influenza-without-2009, national-gastroenteritis]
