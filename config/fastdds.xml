<?xml version="1.0" encoding="UTF-8"?>
<!-- Settings for Fast DDS, which carries ROS's messages. See docs/back-ends.md. -->
<profiles xmlns="http://www.eprosima.com">
  <participant profile_name="nao_gait" is_default_profile="true">
    <rtps>
      <!-- Listen on UDP alone. A program that opens our port in shared memory may sleep for 333 ms in a check of
           that port, and meanwhile it sends or receives nothing. -->
      <defaultUnicastLocatorList>
        <locator><udpv4/></locator>
      </defaultUnicastLocatorList>
      <!-- Fast DDS 3 asks one peer to describe each new type, and never asks again. Without that answer, no topic
           of the type ever connects. ROS does not need these descriptions. -->
      <propertiesPolicy>
        <properties>
          <property>
            <name>fastdds.type_propagation</name>
            <value>registration_only</value>
          </property>
        </properties>
      </propertiesPolicy>
    </rtps>
  </participant>
</profiles>
