grammar List;
list : ITEM+ ;
