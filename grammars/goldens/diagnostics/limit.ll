s = BITS;
token BITS = /(0|1)*1(0|1){30}/;
