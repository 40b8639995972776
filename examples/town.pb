META
key;value
description;A made-up participatory budget
num_projects;7
num_votes;12
budget;120000
vote_type;approval
PROJECTS
project_id;cost;name
01;40000;Riverside playground
02;35000;Cycle lane
03;25000;"Library; longer hours"
04;30000;Skate park
05;20000;Café in the old mill
06;45000;Hillside bus shelter
07;15000;Community orchard
VOTES
voter_id;vote
1;01,02,03,04
2;01,02,03,04
3;01,02,03,04
4;01,02,03
5;01,02,04
6;01,03,04
7;01,02,03,04,05
8;02,05
9;06
10;06,07
11;06,07
12;05,06
