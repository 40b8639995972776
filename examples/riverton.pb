META
key;value
description;A made-up budget whose most approved projects all lie in the centre
budget;100000
currency;EUR
PROJECTS
project_id;cost;name;selected
1;60000;Market square fountain;1
2;40000;Centre cycle racks;1
3;20000;North bank playground;0
4;15000;North bank footpath;0
5;25000;Evening bus;0
VOTES
voter_id;vote
1;1,2
2;1,2
3;1,2
4;1,2
5;1,2,5
6;1,2,5
7;3,4
8;3,4
9;3,5
10;2,3,4
