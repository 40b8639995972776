<?xml version="1.0" encoding="utf-8"?>
<Cvrs>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Nadia Halvorsen</Name><Id>c858e5d4-2efd-4db6-bc91-9e4cd0baa1ee</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>2</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>1</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>41074df6-c749-4913-8fe7-23ffc00131e9</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Kenji Venn</Name><Id>423b8087-2b94-4428-9769-2713b72e2dde</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>2</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>2</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>636d1009-c4f1-449d-b41b-6ea3ae33874f</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Alasdair Thorne</Name><Id>ae3081b3-b446-42e4-b722-06d06b50eed6</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>2</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>3</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>af10c2e8-4d7f-4226-817f-1c15f3b0a72a</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
        </Options>
        <Undervotes>3</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>4</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>0bd03562-6179-44f5-8243-0bcc719fd5dd</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Nadia Halvorsen</Name><Id>c858e5d4-2efd-4db6-bc91-9e4cd0baa1ee</Id><Value>1</Value></Option>
          <Option><Name>Hamish Tulloch</Name><Id>0a98a9b4-9ea5-4e9d-88c0-ece15b9cdd6b</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>1</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>5</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>bb65add6-882e-4c27-abb1-48c9e0790811</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Nadia Halvorsen</Name><Id>c858e5d4-2efd-4db6-bc91-9e4cd0baa1ee</Id><Value>1</Value></Option>
          <Option><Name>Hamish Tulloch</Name><Id>0a98a9b4-9ea5-4e9d-88c0-ece15b9cdd6b</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>1</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>6</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>f850acbd-c7c3-4485-b8e8-0b7154eb379f</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Hamish Tulloch</Name><Id>0a98a9b4-9ea5-4e9d-88c0-ece15b9cdd6b</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>2</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>7</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>28301d27-1fc8-4cc2-9912-9a1e445b5d6c</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Kenji Venn</Name><Id>423b8087-2b94-4428-9769-2713b72e2dde</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>2</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>8</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>a5f9ab06-f1e5-4095-bfaf-5282df95e832</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Nadia Halvorsen</Name><Id>c858e5d4-2efd-4db6-bc91-9e4cd0baa1ee</Id><Value>1</Value></Option>
          <Option><Name>Alasdair Thorne</Name><Id>ae3081b3-b446-42e4-b722-06d06b50eed6</Id><Value>1</Value></Option>
          <Option><Name>Kenji Venn</Name><Id>423b8087-2b94-4428-9769-2713b72e2dde</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>0</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>9</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>3b0b6ffb-eb7d-43d4-b8d1-4aba6a95ed08</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Nadia Halvorsen</Name><Id>c858e5d4-2efd-4db6-bc91-9e4cd0baa1ee</Id><Value>1</Value></Option>
          <Option><Name>Kenji Venn</Name><Id>423b8087-2b94-4428-9769-2713b72e2dde</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>1</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>10</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>b5a2297b-0898-470d-ae45-6b466c95d594</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Nadia Halvorsen</Name><Id>c858e5d4-2efd-4db6-bc91-9e4cd0baa1ee</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>2</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>11</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>05d1c8e6-a091-407d-b2eb-28bdcce29e93</CvrGuid>
  </Cvr>
  <Cvr xmlns="http://tempuri.org/CVRDesign.xsd">
    <Contests>
      <Contest>
        <Name>City Council At-Large</Name>
        <Id>60dd6577-62ca-4a5e-a848-ce0229d7f11d</Id>
        <Options>
          <Option><Name>Nadia Halvorsen</Name><Id>c858e5d4-2efd-4db6-bc91-9e4cd0baa1ee</Id><Value>1</Value></Option>
          <Option><Name>Alasdair Thorne</Name><Id>ae3081b3-b446-42e4-b722-06d06b50eed6</Id><Value>1</Value></Option>
          <Option><Name>Kenji Venn</Name><Id>423b8087-2b94-4428-9769-2713b72e2dde</Id><Value>1</Value></Option>
        </Options>
        <Undervotes>0</Undervotes>
      </Contest>
    </Contests>
    <BatchSequence>12</BatchSequence>
    <SheetNumber>1</SheetNumber>
    <PrecinctSplit><Name>101</Name></PrecinctSplit>
    <CvrGuid>1c7e4bdd-55c7-4b8f-87e4-faa5fa6a373b</CvrGuid>
  </Cvr>
</Cvrs>
